export const LOVELACE_PER_ADA = 1_000_000n;

/** An amount in ADA without its unit, exact and with no trailing zeros: `251.5`, `1,200`. */
export function formatAda(lovelace: bigint): string {
  const size = lovelace < 0n ? -lovelace : lovelace;
  const whole = (size / LOVELACE_PER_ADA).toLocaleString("en-US");
  const fraction = (size % LOVELACE_PER_ADA).toString().padStart(6, "0").replace(/0+$/, "");
  return `${lovelace < 0n ? "-" : ""}${whole}${fraction ? `.${fraction}` : ""}`;
}
