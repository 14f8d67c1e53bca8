import type { RemoteFile } from "../adapter-helpers/download-attachment.js";

const CDN_ORIGINS = ["https://cdn.discordapp.com", "https://media.discordapp.net"];

/** Whether an attachment's address is on Discord's own hosts, or on the server that stands in for Discord. */
export function isDiscordFile(address: string, apiUrl: string | undefined): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, host, username, password } = new URL(address);
  const origins = apiUrl === undefined ? CDN_ORIGINS : [...CDN_ORIGINS, new URL(apiUrl).origin];
  return username === "" && password === "" && origins.includes(`${protocol}//${host}`);
}

export function remoteFile({ url, size }: { url: string; size: number }, apiUrl: string | undefined): RemoteFile {
  return {
    sizeBytes: size,
    async locate() {
      if (!isDiscordFile(url, apiUrl)) throw new Error("the file is not on one of the hosts of Discord");
      return new URL(url);
    },
  };
}
