// What `import ... from "asteria-bot"` gives under Node. It must not load the bot.

export * from "./browser.js";
export type { KeyWallet } from "./core/client.js";
export { walletFromKeyFile } from "./key-wallet/key-file-wallet.js";
