// The HTTP API's requests and answers, and their types. Nothing here needs the server, so a client can import it.

export * from "./adventure-answers.js";
export * from "./api-actions.js";
export * from "./api-requests.js";
export * from "./login-draft-and-tx-answers.js";
export * from "./round-answers.js";
