import { eventually } from "../local-api.js";
import { APPLICATION_ID, BOT_USER, GUILD_ID } from "./gateway.js";

const SUBCOMMAND = 1;
const INTEGER = 4;
const USER = 6;
const ATTACHMENT = 11;
const BOT_DM = 1;

export const ADMINISTRATOR = 1n << 3n;
export const MANAGE_SERVER = 1n << 5n;

/**
 * A person at Discord's client, which lets them send only what the bot has registered and press only what they see.
 * Unlike Discord, it passes on a command that they lack the permissions for, so that the bot's own check is tested.
 * `permissions` and `roles` hold in `guildId`; in any other server they are an ordinary member.
 */
export function createUser(
  world,
  dispatch,
  name,
  { nickname = null, guildId = GUILD_ID, permissions = 0n, roles = [], isBot = false } = {},
) {
  const id = world.nextId();
  const account = { id, username: `user${id}`, global_name: name, discriminator: "0", avatar: null, bot: isBot };
  const dm = world.addChannel({ recipientId: id });
  const sees = (message) => message.onlyFor === undefined || message.onlyFor === id;

  function interact(channelId, event, focused?) {
    const interaction = { id: world.nextId(), userId: id, channelId, atMs: world.nowMs, focused };
    const token = `interaction-token-${interaction.id}`;
    world.interactions.set(token, interaction);
    const guild_id = world.channels.get(channelId).guildId;
    const standing =
      guild_id === guildId ? { roles, permissions: String(permissions) } : { roles: [], permissions: "0" };
    const member = { user: account, nick: nickname, ...standing, joined_at: "2026-01-01T00:00:00Z" };
    dispatch("INTERACTION_CREATE", {
      id: interaction.id,
      application_id: APPLICATION_ID,
      token,
      version: 1,
      channel_id: channelId,
      ...(channelId === dm
        ? { context: 1, user: account, channel: { id: dm, type: 1, recipients: [account] } }
        : { context: 0, member, guild_id, channel: { id: channelId, type: 0, guild_id } }),
      locale: "en-GB",
      entitlements: [],
      authorizing_integration_owners: { 0: guild_id },
      app_permissions: "0",
      ...event,
    });
    const answer = () => world.messages.find((message) => message.answers === interaction.id && !message.thinking);
    return {
      id: interaction.id,
      token,
      reply: () => eventually(answer),
      choices: () => eventually(() => interaction.choices),
    };
  }

  const user = {
    id,
    /** What Discord resolves a user option to. */
    resolved: { account, member: { nick: nickname, roles, permissions: "0", joined_at: "2026-01-01T00:00:00Z" } },
    /** The channel id of their direct messages with the bot. */
    dm,
    /** Sends a slash command without waiting. A file is given as `{bytes}`, and a person as their user. */
    send: (channelId, path, options = {}) =>
      interact(channelId, { type: 2, data: commandData(world, path, options, channelId === dm) }),
    /** Resolves with the first message of the answer. */
    run: (channelId, path, options = {}) => user.send(channelId, path, options).reply(),
    /** Types into one option, with the others as `given` so far. Resolves with the choices that the bot offers. */
    complete(channelId, path, option, typed = "", given = {}) {
      const data = commandData(world, path, given, channelId === dm, { isPartial: true });
      const focused = leafOf(world.commands, path).options.find((candidate) => candidate.name === option);
      if (!focused?.autocomplete) throw new Error(`/${path} does not complete ${option}`);
      // What is being typed arrives as text, whatever the option's type.
      (path.includes(" ") ? data.options[0] : data).options.push({
        name: option,
        type: focused.type,
        value: typed,
        focused: true,
      });
      return interact(channelId, { type: 4, data }, focused).choices();
    },
    press(message, label) {
      const button = message.buttons.find((candidate) => candidate.label === label && candidate.id);
      if (!sees(message) || !button) throw new Error(`${name} sees no button "${label}" on: ${message.text}`);
      return user.pressId(message, button.id);
    },
    /** Sends any button id, as a modified client could. */
    pressId: (message, custom_id) =>
      interact(message.channelId, {
        type: 3,
        data: { component_type: 2, custom_id },
        message: { id: message.id, channel_id: message.channelId, type: 0, author: BOT_USER, content: "" },
      }).reply(),
    /** What this user can read in a channel. */
    reads: (channelId) => world.messages.filter((message) => message.channelId === channelId && sees(message)),
  };
  return user;
}

function leafOf(commands, path) {
  const [name, subname] = path.split(" ");
  const command = commands.find((candidate) => candidate.name === name);
  return subname ? command?.options?.find((option) => option.name === subname) : command;
}

function commandData({ commands, upload }, path, given, isDm, { isPartial = false } = {}) {
  const [name, subname] = path.split(" ");
  const command = commands.find((candidate) => candidate.name === name);
  const leaf = leafOf(commands, path);
  const offered = leaf?.options ?? [];
  if (!leaf || offered.some(({ type }) => type === SUBCOMMAND)) throw new Error(`Discord offers no /${path}`);
  if (isDm && command.contexts?.includes(BOT_DM) === false) throw new Error(`Discord offers no /${path} here`);
  const missing = offered.find((option) => option.required && !(option.name in given));
  if (missing && !isPartial) throw new Error(`/${path} needs ${missing.name}`);

  const [attachments, users, members] = [{}, {}, {}];
  const options = Object.entries(given).map(([key, value]) => {
    const option = offered.find((candidate) => candidate.name === key);
    const inRange = Number.isInteger(value) && !(value < option?.min_value || value > option?.max_value);
    const isListed = option?.choices?.some((choice) => choice.value === value) ?? true;
    if (!option || !isListed || (option.type === INTEGER && !inRange))
      throw new Error(`/${path} does not take ${key}:${value}`);
    if (option.type === USER) {
      users[value.id] = value.resolved.account;
      if (!isDm) members[value.id] = value.resolved.member;
      return { name: key, type: USER, value: value.id };
    }
    if (option.type === ATTACHMENT) {
      const attachment = upload(value);
      attachments[attachment.id] = attachment;
      return { name: key, type: ATTACHMENT, value: attachment.id };
    }
    return { name: key, type: option.type, value: option.type === INTEGER ? value : String(value) };
  });
  return {
    id: command.id,
    type: 1,
    name,
    options: subname ? [{ type: SUBCOMMAND, name: subname, options }] : options,
    ...(Object.keys({ ...attachments, ...users }).length > 0 && { resolved: { attachments, users, members } }),
  };
}
