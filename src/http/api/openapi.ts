import { z } from "zod";
import * as wire from "../../schemas/api.js";
import { manifestSchema } from "../../service/re-exported-types.js";
import { API_ROOT, ENDPOINTS, type Endpoint } from "./endpoint-definitions.js";

const ERRORS = {
  400: "The request cannot be read, or could never be done.",
  401: "A key, token, challenge or signature is missing or no good.",
  403: "It is somebody else's.",
  404: "There is no such thing.",
  409: "The rules, the wallet or the chain stand against it just now. With Retry-After, waiting helps.",
  410: "The draft has expired, or was cancelled.",
  413: "The body is over its limit.",
  415: "The Content-Type header cannot be read.",
  429: "Over a limit.",
  500: "A fault in the bot.",
  503: "The bot is starting or stopping, or cannot reach the chain.",
} as const;

const SECURITY = { key: [{ apiKey: [] }], user: [{ apiKey: [], userToken: [] }] };

const refTo = (id: string): string => `#/components/schemas/${id}`;

/** Each exported schema, under the name of its type. */
function namedSchemas() {
  const names = z.registry<{ id: string }>().add(manifestSchema, { id: "Manifest" });
  for (const [name, schema] of Object.entries(wire)) {
    const id = name.charAt(0).toUpperCase() + name.slice(1);
    if (schema instanceof z.ZodType && !name.endsWith("Query")) names.add(schema, { id });
  }
  return names;
}

/** Describes the JSON as it is sent, before parsing. That also lets later versions add fields to an answer. */
const AS_WRITTEN = { io: "input" } as const;

function parametersOf({ path, query }: Endpoint): object[] {
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: "path",
    required: true,
    schema: { type: "string" },
  }));
  // OpenAPI gives the type that a query's text is read as.
  const inQuery = Object.entries((query && z.toJSONSchema(query).properties) ?? {});
  return [...inPath, ...inQuery.map(([name, schema]) => ({ name, in: "query", schema }))];
}

/** OpenAPI 3.1, from the schemas that the routes parse with. */
export function describeApi(version: string): Record<string, unknown> {
  const names = namedSchemas();
  const json = (schema: z.ZodType) => {
    const id = names.get(schema)?.id;
    return { "application/json": { schema: id ? { $ref: refTo(id) } : z.toJSONSchema(schema, AS_WRITTEN) } };
  };

  const paths: Record<string, Record<string, object>> = {};
  for (const [operationId, endpoint] of Object.entries<Endpoint>(ENDPOINTS)) {
    const { method, summary, needs, body, status = 200, answer, errors = [] } = endpoint;
    const statuses = [400, 429, 500, 503, ...errors, ...(needs ? [401] : []), ...(method === "GET" ? [] : [413, 415])];
    const path = API_ROOT + endpoint.path.replace(/:(\w+)/g, "{$1}");
    const operation = {
      operationId,
      summary,
      security: needs ? SECURITY[needs] : [],
      parameters: parametersOf(endpoint),
      requestBody: body && { required: true, content: json(body) },
      responses: {
        [status]: { description: summary, content: typeof answer === "string" ? { [answer]: {} } : json(answer) },
        ...Object.fromEntries(statuses.map((one) => [one, { $ref: `#/components/responses/${one}` }])),
      },
    };
    paths[path] = { ...paths[path], [method.toLowerCase()]: operation };
  }

  const retryAfter = { "Retry-After": { description: "In seconds.", schema: { type: "integer" } } };
  const responses = Object.entries(ERRORS).map(([status, description]) => [
    status,
    {
      description,
      content: json(wire.errorAnswer),
      ...(["409", "429", "503"].includes(status) && { headers: retryAfter }),
    },
  ]);
  const schemas = Object.entries(z.toJSONSchema(names, { ...AS_WRITTEN, uri: refTo }).schemas).map(
    ([id, { $id, $schema, ...schema }]) => [id, schema],
  );
  return {
    openapi: "3.1.0",
    info: {
      title: "asteria-bot",
      version,
      description: "Play Asteria on Cardano. Amounts are decimal strings, and times are POSIX milliseconds.",
    },
    servers: [{ url: "/" }],
    paths,
    components: {
      schemas: Object.fromEntries(schemas),
      responses: Object.fromEntries(responses),
      securitySchemes: {
        apiKey: { type: "apiKey", in: "header", name: "X-API-Key" },
        userToken: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
      },
    },
  };
}
