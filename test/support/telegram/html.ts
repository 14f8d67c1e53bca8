const KINDS = { b: "bold", strong: "bold", i: "italic", em: "italic", u: "underline", s: "strike", a: "link" };
const CODE = { code: "code", pre: "code" };
const NAMED = { amp: "&", lt: "<", gt: ">", quot: '"' };
const MAX_ENTITIES = 100;

/** What Telegram makes tappable by itself, anywhere but in code. */
const DETECTED = {
  mention: /(?<![\w/])@\w{4,32}/g,
  command: /(?<![\w/<>:])\/\w{1,64}(?:@\w+)?(?![\w/<>])/g,
  link: /https?:\/\/[^\s/]+\.\S+|(?<![\w/.])(?:[a-z\d-]+\.)+(?:com|org|net|io|me|gg)\b\S*/gi,
};

/**
 * What a reader sees of a text: `text`, and `styles` as `{kind, text}` for all that is not plain. Gives `{problem}` for
 * HTML that the documentation does not allow.
 */
export function renderText(source, parseMode) {
  const parsed = parseMode === "HTML" ? parseHtml(source) : { text: source, spans: [] };
  if (parsed.problem) return parsed;
  const { text } = parsed;
  const spans = parsed.spans.slice(0, MAX_ENTITIES);
  const inCode = (at) => spans.some(({ kind, from, to }) => kind === "code" && from <= at && at < to);
  const detected = Object.entries(DETECTED).flatMap(([kind, pattern]) =>
    [...text.matchAll(pattern)].filter(({ index }) => !inCode(index)).map(([found]) => ({ kind, text: found })),
  );
  return { text, styles: [...spans.map(({ kind, from, to }) => ({ kind, text: text.slice(from, to) })), ...detected] };
}

function parseHtml(source) {
  let text = "";
  const spans = [];
  const open = [];
  for (const [token, closing, tag, entity] of source.matchAll(/<(\/?)([\w-]+)(?: [^<>]*)?>|&(#?\w+);|[<>&]|[^<>&]+/g)) {
    if (tag !== undefined) {
      const kind = KINDS[tag] ?? CODE[tag];
      if (!kind) return { problem: `unsupported tag "${tag}"` };
      const opened = closing ? open.pop() : undefined;
      if (!closing) open.push({ tag, from: text.length });
      else if (opened?.tag === tag) spans.push({ kind, from: opened.from, to: text.length });
      else return { problem: `unmatched end tag "${tag}"` };
    } else if (entity !== undefined) {
      const character = /^#\d+$/.test(entity) ? String.fromCodePoint(Number(entity.slice(1))) : NAMED[entity];
      if (!character) return { problem: `unsupported entity "${token}"` };
      text += character;
    } else if ("<>&".includes(token)) {
      return { problem: `unescaped "${token}"` };
    } else {
      text += token;
    }
  }
  return open.length > 0 ? { problem: `no end tag for "${open[0].tag}"` } : { text, spans };
}
