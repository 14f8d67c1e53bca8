import { z } from "zod";

export const NETWORK_NAMES = ["mainnet", "preprod", "preview", "devnet"] as const;

const PRIVATE_FIGURES = ["magic", "zeroSeconds", "horizonSlots"] as const;

/** The name says all that building a transaction needs, so a manifest, a share code or a client needs nothing else. */
const privateName = z.templateLiteral(["private-", z.string().regex(/^\d{1,10}-\d{1,11}-\d{1,10}$/)]);

export const networkNameSchema = z
  .union([z.enum(NETWORK_NAMES), privateName], `must be ${NETWORK_NAMES.join(", ")} or the name of a private network`)
  .describe("A private network is private-<magic>-<Unix time of slot 0>-<horizon in slots>.");

export type NetworkName = z.output<typeof networkNameSchema>;
type PrivateName = z.output<typeof privateName>;

export function privateNetworkName(magic: number, zeroSeconds: number, horizonSlots: number): NetworkName {
  return `private-${magic}-${zeroSeconds}-${horizonSlots}`;
}

export function isPrivateNetwork(name: NetworkName): name is PrivateName {
  return name.startsWith("private-");
}

export function figureIn(name: PrivateName, figure: (typeof PRIVATE_FIGURES)[number]): number {
  return Number(name.split("-")[1 + PRIVATE_FIGURES.indexOf(figure)]);
}
