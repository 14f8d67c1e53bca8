// What the API answers about adventures.
import { z } from "zod";
import { ADVENTURE_ACTIONS } from "../game/adventure-rules.js";
import { hex } from "./field-types.js";

export const adventureAnswer = z.object({
  id: hex.describe("The hash of the transaction that started it."),
  shared: z.boolean().describe("Whether anybody may move it."),
  position: z.int().describe("From 0 to chestPosition."),
  chestPosition: z.int(),
  starter: z.string().describe("The address to which its deposit returns."),
  outputRef: z.string().describe("The output that holds it."),
  pending: z.boolean().describe("Whether the transaction that led here still waits for a block."),
  nextSteps: z.array(z.enum(ADVENTURE_ACTIONS)).describe("The steps that you may take now."),
});

export const adventuresAnswer = z.object({ adventures: z.array(adventureAnswer) });

export type AdventureAnswer = z.output<typeof adventureAnswer>;
export type AdventuresAnswer = z.output<typeof adventuresAnswer>;
