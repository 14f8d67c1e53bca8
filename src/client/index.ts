// What `import ... from "asteria-bot"` gives under Node. It must not load the bot.

export * from "./browser.js";
export { type KeyWallet, walletFromKeyFile } from "./key-wallet.js";
