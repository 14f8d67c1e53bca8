import { Telegram, TelegramError } from "telegraf";
import { z } from "zod";
import { fileOf, type Image } from "../message.js";

const DEFAULT_API_URL = "https://api.telegram.org";
const CALL_TIMEOUT_MS = 15_000;
const UPLOAD_TIMEOUT_MS = 30_000;

type Method = Parameters<Telegram["callApi"]>[0];
type Fields<M extends Method> = Parameters<typeof Telegram.prototype.callApi<M>>[1];
type Result<M extends Method> = ReturnType<typeof Telegram.prototype.callApi<M>>;

/** telegraf types its signal as a polyfill's, but takes Node's own. */
interface Client {
  callApi<M extends Method>(method: M, fields: Fields<M>, options?: { signal?: { aborted: boolean } }): Result<M>;
}

const Answer = z.object({
  ok: z.boolean(),
  error_code: z.number().optional(),
  description: z.string().optional(),
  parameters: z.object({ retry_after: z.number().optional(), migrate_to_chat_id: z.number().optional() }).optional(),
});

/** The Bot API with time-outs; telegraf's own is 500 seconds. A refusal is a `TelegramError`. */
export interface TelegramApi {
  call<M extends Method>(method: M, fields: Fields<M>, signal?: AbortSignal): Result<M>;
  /** By `sendPhoto` or, for a GIF, `sendAnimation`. */
  sendImage(
    fields: Omit<Fields<"sendPhoto">, "photo"> & Omit<Fields<"sendAnimation">, "animation">,
    image: Image,
  ): Promise<void>;
  /** Where to download the `file_path` of `getFile`. The address holds the token. Throws if there is none. */
  fileUrl(path: string | undefined): URL;
}

export function createApi(token: string, apiUrl = DEFAULT_API_URL): TelegramApi {
  // Without the closing slash, a proxy's sub-path would be lost.
  const apiRoot = apiUrl.replace(/\/*$/, "/");
  const telegram: Client = new Telegram(token, { apiRoot });

  return {
    call: (method, fields, signal = AbortSignal.timeout(CALL_TIMEOUT_MS)) =>
      telegram.callApi(method, fields, { signal }),

    fileUrl(path = "") {
      const segments = path.split("/");
      // A self-hosted server in local mode gives a path on its own disk, which starts with a slash.
      if (segments.some((segment) => /^\.{0,2}$/.test(segment))) throw new Error("the file has no path to download");
      return new URL(`./file/bot${token}/${segments.map(encodeURIComponent).join("/")}`, apiRoot);
    },

    // Not through telegraf, whose uploads drop `reply_parameters` and are reported to hang on Node 26.
    async sendImage(fields, image) {
      const [method, field] = "gif" in image ? ["sendAnimation", "animation"] : ["sendPhoto", "photo"];
      const form = new FormData();
      for (const [name, value] of Object.entries(fields)) {
        if (value !== undefined) form.set(name, typeof value === "string" ? value : JSON.stringify(value));
      }
      const file = fileOf(image);
      form.set(field, new Blob([new Uint8Array(file.data)], { type: file.contentType }), file.name);
      const response = await fetch(new URL(`./bot${token}/${method}`, apiRoot), {
        method: "POST",
        body: form,
        signal: AbortSignal.timeout(UPLOAD_TIMEOUT_MS),
      });
      const answer = Answer.safeParse(await response.json().catch(() => undefined)).data;
      if (answer?.ok) return;
      if (answer?.error_code === undefined) throw new Error(`unreadable answer with status ${response.status}`);
      const { error_code, description = "", parameters = {} } = answer;
      throw new TelegramError({ error_code, description, parameters });
    },
  };
}
