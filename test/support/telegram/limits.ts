import { pngSize } from "../local-api.js";

const MAX_PHOTO_BYTES = 10_000_000;
const MAX_ANIMATION_BYTES = 50_000_000;

const failed = (checks) => Object.keys(checks).filter((problem) => checks[problem]);

/** The documented limits on a message, which the specification gives only in prose. `text` is after parsing. */
export function messageProblems(text, { photo, animation }, buttons) {
  const isCaption = photo !== undefined || animation !== undefined;
  return [
    ...failed({
      "message text is empty": !isCaption && text.trim() === "",
      "message is too long": !isCaption && text.length > 4096,
      "message caption is too long": isCaption && text.length > 1024,
      "strings must be encoded in UTF-8": !text.isWellFormed(),
      "reply markup is too long": buttons.length > 100,
    }),
    ...(photo ? photoProblems(photo) : []),
    ...(animation ? animationProblems(animation) : []),
    ...buttons.flatMap(buttonProblems),
  ];
}

function photoProblems(photo) {
  const size = pngSize(photo);
  if (!size) return ["IMAGE_PROCESS_FAILED"];
  const { width, height } = size;
  return failed({
    "photo is too big": photo.length > MAX_PHOTO_BYTES,
    PHOTO_INVALID_DIMENSIONS: width + height > 10_000 || Math.max(width / height, height / width) > 20,
  });
}

function animationProblems(animation) {
  return failed({
    "the animation is not a GIF": !/^GIF8[79]a/.test(animation.toString("latin1", 0, 6)),
    "the animation is too big": animation.length > MAX_ANIMATION_BYTES,
  });
}

function buttonProblems({ text, ...action }) {
  const { url, callback_data } = action;
  const start = url?.match(/^https:\/\/t\.me\/\w+\?start=(.*)$/)?.[1];
  return failed({
    "a button needs a text and exactly one action": !text || Object.keys(action).length !== 1,
    BUTTON_DATA_INVALID: callback_data === "" || Buffer.byteLength(callback_data ?? "") > 64,
    BUTTON_URL_INVALID: url !== undefined && !/^(https?|tg):\/\//.test(url),
    "a start token must be 1 to 64 of A-Za-z0-9_-": start !== undefined && !/^[\w-]{1,64}$/.test(start),
  });
}

export function menuProblems(commands) {
  return failed({
    BOT_COMMANDS_TOO_MUCH: commands.length > 100,
    BOT_COMMAND_INVALID: commands.some(({ command }) => !/^[a-z0-9_]{1,32}$/.test(command)),
    BOT_COMMAND_DESCRIPTION_INVALID: commands.some(({ description }) => !description || description.length > 256),
  });
}
