const LINK_STYLE = 5;
const SUBCOMMAND = 1;
const INTEGER = 4;
const MAX_FILE_BYTES = 10 * 1024 * 1024;

const failed = (checks) => Object.keys(checks).filter((problem) => checks[problem]);
const hasRepeats = (values) => new Set(values).size < values.length;
const outside = (text, min, max) => (text ?? "").length < min || (text ?? "").length > max;

/** The documented limits on a message, several of which the OpenAPI description lacks. */
export function messageProblems(body, files) {
  const rows = body.components ?? [];
  const buttons = rows.flatMap((row) => row.components);
  return [
    ...failed({
      "the message is empty": !body.content?.trim() && files.length === 0 && rows.length === 0 && !body.embeds?.length,
      "content is over 2000 characters": outside(body.content, 0, 2000),
      "more than 10 embeds": body.embeds?.length > 10,
      "more than 5 rows": rows.length > 5,
      "a row must hold 1 to 5 buttons": rows.some((row) => outside(row.components, 1, 5)),
      "a custom_id is repeated": hasRepeats(buttons.flatMap((button) => button.custom_id ?? [])),
      "nonce is over 25 characters": outside(body.nonce, 0, 25),
      "a file is over 10 MiB": files.some((file) => file.length > MAX_FILE_BYTES),
      "an attachment has no file": (body.attachments ?? []).some(({ id }) => files[id] === undefined),
      "alt text is over 1024 characters": (body.attachments ?? []).some((each) => outside(each.description, 0, 1024)),
    }),
    ...buttons.flatMap(buttonProblems),
  ];
}

function buttonProblems({ style, label, url, custom_id }) {
  const isLink = style === LINK_STYLE;
  return failed({
    "a label must have 1 to 80 characters": outside(label, 1, 80),
    "a custom_id must have 1 to 100 characters": !isLink && outside(custom_id, 1, 100),
    "a button has both a link and a custom_id": url !== undefined && custom_id !== undefined,
    "a link is over 512 characters": isLink && outside(url, 0, 512),
    "a link's scheme must be http, https or discord": isLink && !/^(https?|discord):\/\//.test(url),
  });
}

/** The documented limits on the answer to an autocomplete of this registered option. */
export function choiceProblems(choices, { type }) {
  const fits = (value) =>
    type === INTEGER ? Number.isSafeInteger(value) : typeof value === "string" && !outside(value, 1, 100);
  return failed({
    "more than 25 choices": choices.length > 25,
    "a choice's name must have 1 to 100 characters": choices.some(({ name }) => outside(name, 1, 100)),
    "a choice's value does not fit its option": choices.some(({ value }) => !fits(value)),
  });
}

export function commandProblems(commands) {
  return [
    ...failed({
      "more than 100 commands": commands.length > 100,
      "a command name is repeated": hasRepeats(commands.map(({ name }) => name)),
      "default_member_permissions must be a decimal number": commands.some(
        ({ default_member_permissions }) => !/^\d+$/.test(default_member_permissions ?? "0"),
      ),
      "a command is over 8000 characters": commands.some((command) => characters(command) > 8000),
    }),
    ...commands.flatMap(nodeProblems),
  ];
}

function nodeProblems({ name, description, autocomplete, options = [], choices = [] }) {
  const subcommands = options.filter(({ type }) => type === SUBCOMMAND);
  return [
    ...failed({
      "a name must be 1 to 32 lower-case letters, digits or dashes": !/^[-_\p{Ll}\p{N}]{1,32}$/u.test(name),
      "a description must have 1 to 100 characters": outside(description, 1, 100),
      "more than 25 options": options.length > 25,
      "more than 25 choices": choices.length > 25,
      "a choice must have 1 to 100 characters": choices.some(
        (choice) => outside(choice.name, 1, 100) || outside(String(choice.value), 1, 100),
      ),
      "autocomplete cannot go with choices": autocomplete && choices.length > 0,
      "an option name is repeated": hasRepeats(options.map((option) => option.name)),
      "subcommands are mixed with options": subcommands.length > 0 && subcommands.length < options.length,
      "required options must come first": options.some(
        (each, at) => each.required && at > 0 && !options[at - 1].required,
      ),
    }).map((problem) => `${name}: ${problem}`),
    ...options.flatMap(nodeProblems),
  ];
}

function characters({ name, description = "", value = "", options = [], choices = [] }) {
  const own = `${name}${description}${value}`.length;
  return [...options, ...choices].reduce((sum, part) => sum + characters(part), own);
}
