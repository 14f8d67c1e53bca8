/** Tried in order at each position. `shows` is the text left on screen; a `nested` rule's is markdown again. */
const RULES = [
  { pattern: /\\([^0-9A-Za-z\s])/y },
  { kind: "code", pattern: /```\n?([\s\S]+?)```/y },
  { kind: "code", pattern: /`([^`]+)`(?!`)/y },
  { kind: "time", pattern: /<t:(\d+)(?::\w)?>/y, shows: ([, seconds]) => new Date(seconds * 1000).toISOString() },
  { kind: "mention", pattern: /(<(?:@[!&]?|#)\d+>|@everyone|@here)/y },
  { kind: "emoji", pattern: /(<a?:\w+:\d+>|:[a-z_]+:)/y },
  { kind: "link", pattern: /\[([^\]]+)\]\(<?https?:[^)]+\)/y },
  { kind: "link", pattern: /<(https?:\/\/[^\s>]+)>/y },
  { kind: "link", pattern: /(https?:\/\/[^\s<]+|discord\.gg\/\w+)/y },
  { kind: "bold", pattern: /\*\*((?:\\[\s\S]|[^\\])+?)\*\*(?!\*)/y, nested: true },
  { kind: "italic", pattern: /[*_]((?:\\[\s\S]|[^\\])+?)[*_]/y, nested: true },
  { kind: "strike", pattern: /~~([\s\S]+?)~~/y, nested: true },
  { kind: "spoiler", pattern: /\|\|([\s\S]+?)\|\|/y, nested: true },
  { kind: "block", pattern: /(?<=^ *)(?:#{1,3}|-#|>|>>>|[-*]|\d+\.) (.*)/my, nested: true },
  { pattern: /([\s\S])/y },
];

/** What a reader sees of some markdown: `text`, and `styles` as `{kind, text}` for all that is not plain. */
export function renderMarkdown(source) {
  let text = "";
  const styles = [];
  for (let at = 0; at < source.length; ) {
    const rule = RULES.find(({ pattern }) => Object.assign(pattern, { lastIndex: at }).test(source));
    const match = Object.assign(rule.pattern, { lastIndex: at }).exec(source);
    const inner = rule.nested ? renderMarkdown(match[1]) : { text: rule.shows?.(match) ?? match[1], styles: [] };
    text += inner.text;
    styles.push(...(rule.kind ? [{ kind: rule.kind, text: inner.text }] : []), ...inner.styles);
    at += match[0].length;
  }
  return { text, styles };
}

/** Who is notified. The server reads the raw content, so a backslash is no protection. */
export function pingedBy(content, allowed, isInteraction) {
  const parse = allowed ? (allowed.parse ?? []) : ["users", ...(isInteraction ? [] : ["roles", "everyone"])];
  return [...content.matchAll(/@everyone|@here|<@([!&]?)(\d+)>/g)]
    .filter(([, sigil, id]) => {
      if (id === undefined) return parse.includes("everyone");
      const kind = sigil === "&" ? "roles" : "users";
      return parse.includes(kind) || allowed?.[kind]?.includes(id);
    })
    .map(([mention]) => mention);
}
