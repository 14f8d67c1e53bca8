import Ajv2020 from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { readSpec } from "../local-api.js";

const spec = readSpec("discord-openapi.json");
export const hasDiscordSpec = spec !== undefined;

// The description takes this bit set as a number. The documentation, and discord.js after it, has it as a string.
spec?.components.schemas.ApplicationCommandUpdateRequest.properties.default_member_permissions.type.push("string");

const ajv = new Ajv2020({ strict: false, validateSchema: false, formats: { snowflake: true, nonce: true } });
addFormats(ajv);
if (spec) ajv.addSchema({ components: spec.components, paths: spec.paths }, "discord");

/** Literal segments first, so that `@original` is not taken for a message id. */
const templates = Object.keys(spec?.paths ?? {})
  .sort((a, b) => a.split("{").length - b.split("{").length)
  .map((template) => ({ template, pattern: new RegExp(`^${template.replace(/\{\w+\}/g, "([^/]+)")}$`) }));

/** How a request departs from Discord's OpenAPI description. Nothing, where that file is absent. */
export function specProblems(method, path, query, body) {
  if (!spec) return [];
  const { template, pattern } = templates.find((candidate) => candidate.pattern.test(path)) ?? {};
  const operation = spec.paths[template]?.[method.toLowerCase()];
  if (!operation) return [`${method} ${path} is not in the specification`];

  const at = `discord#/paths/${encodeURIComponent(template.replaceAll("/", "~1"))}`;
  const names = [...template.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
  const values = pattern.exec(path).slice(1);
  return [
    ...(spec.paths[template].parameters ?? []).flatMap(({ name }, index) =>
      check(`${at}/parameters/${index}/schema`, values[names.indexOf(name)], name),
    ),
    ...[...query.keys()]
      .filter((name) => !operation.parameters?.some((parameter) => parameter.name === name))
      .map((name) => `unknown query parameter ${name}`),
    ...(operation.requestBody
      ? check(`${at}/${method.toLowerCase()}/requestBody/content/application~1json/schema`, body, "body")
      : []),
  ];
}

/** The same for what the server sends, so that the bot is not tested on data that Discord never would. */
export function schemaProblems(name, value) {
  return spec ? check(`discord#/components/schemas/${name}`, value, name) : [];
}

function check(reference, value, name) {
  const validate = ajv.getSchema(reference);
  return validate(value) ? [] : [`specification: ${ajv.errorsText(validate.errors.slice(0, 5), { dataVar: name })}`];
}
