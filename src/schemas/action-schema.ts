import { z } from "zod";

type Tagged = z.ZodType<{ readonly type: string }> & z.core.$ZodTypeDiscriminable;

/**
 * The three forms of one kind of action. The store, the API and the client all take them from here. All three are
 * released formats: add to them, and never reshape them.
 */
export interface ActionSchema<
  Stored extends Tagged = Tagged,
  Request extends Tagged = Tagged,
  Answer extends Tagged = Tagged,
> {
  /** As the database holds it, with every choice made. */
  readonly stored: Stored;
  /** As a client asks for it. */
  readonly request: Request;
  /** As the API shows it. */
  readonly answer: Answer;
  toAnswer(action: z.output<Stored>): z.output<Answer>;
}

export type ActionOf<Schema extends ActionSchema> = Readonly<z.output<Schema["stored"]>>;
export type RequestOf<Schema extends ActionSchema> = z.output<Schema["request"]>;

/** Only infers the types. */
export function actionSchema<Stored extends Tagged, Request extends Tagged, Answer extends Tagged>(
  schema: ActionSchema<Stored, Request, Answer>,
): ActionSchema<Stored, Request, Answer> {
  return schema;
}

export function withType<Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) {
  return z.object({ type: z.literal(type), ...shape });
}

/** A request takes no unknown field, so that a misspelt one never moves money. */
export function requestOf<Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) {
  return z.strictObject({ type: z.literal(type), ...shape });
}

/** Whether one of these forms is the one for actions of that type. */
export function isFormFor(form: Tagged, type: string): boolean {
  return form._zod.propValues.type?.has(type) ?? false;
}

/** Accepts any of the forms, and tells them apart by `type`. */
export function unionOf<Form extends Tagged>(
  [first, ...others]: readonly Form[],
  params?: z.core.$ZodDiscriminatedUnionParams,
) {
  if (!first) throw new Error("There must be at least one kind of action.");
  return z.discriminatedUnion("type", [first, ...others], params);
}
