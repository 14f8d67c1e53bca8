// What `import ... from "asteria-bot"` gives under Node. It must not load the bot.

export * from "./browser.js";
export { walletFromKeyFile } from "./checking-wallet.js";
export type { KeyWallet } from "./client.js";
