// The HTTP API's requests and answers, and their types. Nothing here needs the server, so a client can import it.

export * from "./adventures.js";
export * from "./answers.js";
export * from "./api-actions.js";
export * from "./requests.js";
export * from "./rounds.js";
