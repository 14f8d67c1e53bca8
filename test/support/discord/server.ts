import { createInterruptions, Refusal, serveLocally } from "../local-api.js";
import { checkReach } from "./channels.js";
import { APPLICATION_ID, attachGateway, BOT_USER, GUILD_ID } from "./gateway.js";
import { choiceProblems, commandProblems, messageProblems } from "./limits.js";
import { pingedBy, renderMarkdown } from "./markdown.js";
import { createDiscordRates } from "./rates.js";
import { schemaProblems, specProblems } from "./spec.js";
import { createUser } from "./user.js";

const TOKEN = "OTAwMDAwMDAwMDAwMDAwMDAx.local.discord-token-for-tests";
const EPHEMERAL = 64;
const SUPPRESS_EMBEDS = 4;
const DEFERRED = 5;
const CHOICES = 8;
const ACK_WINDOW_MS = 3000;
const TOKEN_LIFE_MS = 15 * 60_000;
const NONCE_LIFE_MS = 3 * 60_000;
const PUBLIC_THREAD = 11;
const OVERRIDE_TYPES = { role: 1, user: 2, channel: 3 };

const refusal = (status, code, message) => new Refusal(status, { code, message });
const violation = (status, code, message) => new Refusal(status, { code, message }, `${code}: ${message}`);

function refuseIfAny(problems) {
  if (problems.length > 0) throw violation(400, 50035, `Invalid Form Body: ${problems.join("; ")}`);
}

/**
 * A local Discord for the real discord.js client. A request that breaks the specification or a documented limit is
 * refused as Discord would, and added to `violations`. Its clock moves only by `skip`, so a slow machine breaks no
 * deadline; for the same reason rates are limited only when `limitRates` is set. `onMessage` hears of each message as it
 * appears or changes.
 */
export async function startDiscordServer({ limitRates = false, shards = 1, onMessage = (_message) => {} } = {}) {
  const violations = [];
  const requests = [];
  const interruptions = createInterruptions();
  const channels = new Map();
  const uploads = new Map();
  const overrides = [];
  const checkRate = createDiscordRates();
  let lastId = 1_000_000_000_000_000_000n;
  const world = {
    nowMs: 0,
    channels,
    commands: [],
    messages: [],
    interactions: new Map(),
    nextId: () => String(++lastId),
    addChannel(channel = {}) {
      const id = world.nextId();
      channels.set(id, { guildId: GUILD_ID, canView: true, canSend: true, canAttach: true, ...channel });
      return id;
    },
    /** Keeps a user's file, and describes it as an interaction does. `size` and `url` replace the true ones. */
    upload({ bytes, ...claimed }) {
      const id = world.nextId();
      const path = `/ephemeral-attachments/${id}/board.csv`;
      uploads.set(path, bytes);
      const url = `http://${local.host}${path}?hm=signature-for-tests`;
      const attachment = { id, filename: "board.csv", size: bytes.length, url, proxy_url: url, ...claimed };
      violations.push(...schemaProblems("AttachmentResponse", attachment));
      return attachment;
    },
  };

  function addMessage(fields) {
    const message = { id: world.nextId(), text: "", styles: [], pings: [], previews: [], buttons: [], ...fields };
    world.messages.push(message);
    onMessage(message);
    return message;
  }

  function addAnswer(interaction, flags, fields) {
    const { id: answers, channelId, userId } = interaction;
    return addMessage({ channelId, answers, onlyFor: flags & EPHEMERAL ? userId : undefined, ...fields });
  }

  function interactionFor(token) {
    const interaction = world.interactions.get(token);
    if (!interaction?.original) throw violation(404, 10015, "Unknown Webhook");
    if (world.nowMs - interaction.atMs > TOKEN_LIFE_MS) throw violation(401, 50027, "Invalid Webhook Token");
    return interaction;
  }

  function originalOf(token) {
    const { original } = interactionFor(token);
    if (!world.messages.includes(original)) throw violation(404, 10008, "Unknown Message");
    return original;
  }

  function acknowledge({ body, files }, id, token) {
    const interaction = world.interactions.get(token);
    if (interaction?.original || interaction?.choices)
      throw violation(400, 40060, "Interaction has already been acknowledged.");
    if (interaction?.id !== id || world.nowMs - interaction.atMs > ACK_WINDOW_MS) {
      throw violation(404, 10062, "Unknown interaction");
    }
    if ((body.type === CHOICES) !== (interaction.focused !== undefined)) {
      refuseIfAny(["an autocomplete is answered with choices, and nothing else is"]);
    }
    if (body.type === CHOICES) {
      refuseIfAny(choiceProblems(body.data.choices, interaction.focused));
      interaction.choices = body.data.choices;
      return;
    }
    const fields = body.type === DEFERRED ? { thinking: true } : appearance(body.data, files, true);
    interaction.original = addAnswer(interaction, body.data?.flags, fields);
  }

  function editOriginal({ body, files }, token) {
    const message = Object.assign(originalOf(token), appearance(body, files, true));
    onMessage(message);
    return wire(message);
  }

  function followUp(request, token) {
    const interaction = interactionFor(token);
    // The trap: this fills the placeholder, whatever its own flags ask for.
    if (interaction.original.thinking && world.messages.includes(interaction.original)) {
      return editOriginal(request, token);
    }
    return wire(addAnswer(interaction, request.body.flags, appearance(request.body, request.files, true)));
  }

  function createMessage({ body, files, setHeader }, channelId) {
    checkReach(channels.get(channelId), files.length > 0, gateway.isInGuild);
    if (body.flags & EPHEMERAL) refuseIfAny(["only the answer to an interaction can be ephemeral"]);
    if (limitRates) checkRate(channelId, world.nowMs, setHeader);

    const fields = { channelId, nonce: body.nonce, atMs: world.nowMs, ...appearance(body, files, false) };
    const earlier = world.messages.find(
      ({ nonce, atMs }) => body.enforce_nonce && nonce === body.nonce && world.nowMs - atMs < NONCE_LIFE_MS,
    );
    return wire(earlier ?? addMessage(fields));
  }

  function openDm({ body }) {
    const [id] = [...channels].find(([, channel]) => channel.recipientId === body.recipient_id) ?? [];
    if (!id) throw refusal(404, 10013, "Unknown User");
    return { id, type: 1, recipients: [{ id: body.recipient_id }] };
  }

  function register({ body }) {
    refuseIfAny(commandProblems(body));
    world.commands = body.map((command) => ({ ...command, id: world.nextId(), application_id: APPLICATION_ID }));
    return world.commands;
  }

  function listOverrides(_request, guildId) {
    const entries = overrides.filter(({ guild_id }) => guild_id === guildId);
    violations.push(...entries.flatMap((entry) => schemaProblems("CommandPermissionsResponse", entry)));
    return entries;
  }

  function setOverrides(commandName, given, guild_id = GUILD_ID) {
    const id = commandName === "app" ? APPLICATION_ID : world.commands.find(({ name }) => name === commandName).id;
    const permissions = given.map(([kind, id, permission]) => ({ id, type: OVERRIDE_TYPES[kind], permission }));
    const entry = overrides.find((each) => each.id === id && each.guild_id === guild_id);
    if (entry) entry.permissions = permissions;
    else overrides.push({ id, application_id: APPLICATION_ID, guild_id, permissions });
  }

  function addThread(parent_id) {
    const { guildId } = channels.get(parent_id);
    const id = world.addChannel({ guildId });
    gateway.dispatch("THREAD_CREATE", { id, type: PUBLIC_THREAD, name: "thread", guild_id: guildId, parent_id });
    return id;
  }

  const webhook = `/webhooks/${APPLICATION_ID}/([^/]+)`;
  const routes = Object.entries({
    "GET /gateway/bot": () => gateway.describe(),
    [`PUT /applications/${APPLICATION_ID}/commands`]: register,
    [`GET /applications/${APPLICATION_ID}/guilds/(\\d+)/commands/permissions`]: listOverrides,
    "POST /interactions/(\\d+)/([^/]+)/callback": acknowledge,
    [`PATCH ${webhook}/messages/@original`]: editOriginal,
    [`DELETE ${webhook}/messages/@original`]: (_request, token) => {
      world.messages.splice(world.messages.indexOf(originalOf(token)), 1);
    },
    [`POST ${webhook}`]: followUp,
    "POST /channels/(\\d+)/messages": createMessage,
    "POST /users/@me/channels": openDm,
  }).map(([route, handler]) => ({ pattern: new RegExp(`^${route}$`), handler }));

  async function handle({ method, url, headers, json, form, setHeader }) {
    const path = decodeURIComponent(url.pathname).replace(/^\/api\/v10/, "");
    const line = `${method} ${path}`;
    const body = form ? JSON.parse(form.get("payload_json")) : json;
    const parts = [...(form ?? [])].filter(([name]) => name.startsWith("files["));
    const files = await Promise.all(parts.map(async ([, file]) => Buffer.from(await file.arrayBuffer())));
    requests.push({ line, body });

    if (uploads.has(path)) {
      if (headers.authorization) throw violation(400, 0, "the token was sent to the file host");
      return uploads.get(path);
    }
    if (!/^\/(webhooks|interactions)\//.test(path) && headers.authorization !== `Bot ${TOKEN}`) {
      throw refusal(401, 0, "401: Unauthorized");
    }
    refuseIfAny(specProblems(method, path, url.searchParams, body));
    const route = routes.find(({ pattern }) => pattern.test(line));
    if (!route) throw violation(404, 0, `no route for ${line}`);
    return interruptions.around(line, () =>
      route.handler({ body, files, setHeader }, ...route.pattern.exec(line).slice(1)),
    );
  }

  const local = await serveLocally(handle, violations);
  const gateway = attachGateway(local, TOKEN, violations, shards);
  const apiUrl = `http://${local.host}/api`;

  return {
    token: TOKEN,
    apiUrl,
    env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: apiUrl },
    violations,
    /** Every request so far, as `{line: "POST /path", body}`. */
    requests,
    /** The status of every refusal so far. */
    refusals: local.refusals,
    commands: () => world.commands,
    /** The server that channels and roles are in, unless another is named. */
    guildId: GUILD_ID,
    addGuild: (id = world.nextId()) => gateway.addGuild(id),
    kick: gateway.kick,
    /** Closes the connections of a bot that has fewer. */
    requireShards: gateway.requireShards,
    connectedShards: gateway.connectedShards,
    addRole: (guildId = GUILD_ID) => gateway.addRole(guildId, world.nextId()),
    /** The id of a new text channel in `guildId`. `canView`, `canSend` and `canAttach` are the bot's permissions. */
    addChannel: world.addChannel,
    permit: (channelId, permissions) => Object.assign(channels.get(channelId), permissions),
    deleteChannel: (channelId) => channels.delete(channelId),
    addThread,
    /** Replaces a server's overrides on a command, or on "app". Each is `["role" | "user" | "channel", id, isAllowed]`. */
    setOverrides,
    addUser: (name, options) => createUser(world, gateway.dispatch, name, options),
    closeDms: (user) => Object.assign(channels.get(user.dm), { canSend: false }),
    /** What everyone in a channel can read. */
    messages: (channelId) => world.messages.filter((each) => each.channelId === channelId && !each.onlyFor),
    /** Refuses the next request whose line matches. For `options` here and in `holdNext`, see `createInterruptions`. */
    failNext: (pattern, status, body, options?) => interruptions.fail(pattern, new Refusal(status, body), options),
    holdNext: interruptions.hold,
    /** For a long run: drops the record of requests, and every message that is complete. */
    forget() {
      requests.length = 0;
      world.messages = world.messages.filter(({ thinking }) => thinking);
    },
    skip(ms) {
      world.nowMs += ms;
    },
    async close() {
      gateway.close();
      await local.close();
    },
  };
}

export type DiscordServer = Awaited<ReturnType<typeof startDiscordServer>>;
export type DiscordUser = ReturnType<typeof createUser>;

/** A message as its readers get it. */
function appearance(body, files, isInteraction) {
  refuseIfAny(messageProblems(body, files));
  const buttons = (body.components ?? [])
    .flatMap((row) => row.components)
    .map(({ label, url, custom_id }) => (url ? { label, url } : { label, id: custom_id }));
  // Reported of embeds and unverified for buttons, so it is assumed but is no violation.
  if (buttons.some(({ url }) => url && !new URL(url).hostname.includes("."))) {
    const url = { _errors: [{ code: "URL_TYPE_INVALID_URL", message: "Not a well formed URL." }] };
    throw new Refusal(400, { code: 50035, message: "Invalid Form Body", errors: { components: { 0: { url } } } });
  }
  const content = body.content ?? "";
  return {
    thinking: false,
    ...renderMarkdown(content),
    pings: pingedBy(content, body.allowed_mentions, isInteraction),
    previews: body.flags & SUPPRESS_EMBEDS ? [] : (content.match(/(?<!<)https?:\/\/\S+/g) ?? []),
    buttons,
    image: files[0] && { png: files[0], alt: body.attachments?.[0]?.description },
  };
}

function wire({ id, channelId, text }) {
  return { id, channel_id: channelId, type: 0, author: BOT_USER, content: text };
}
