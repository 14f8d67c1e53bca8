// The numbers by which the Conway ledger's CDDL names the parts of a transaction.

export const BODY = {
  inputs: 0,
  outputs: 1,
  fee: 2,
  upperSlot: 3,
  certificates: 4,
  withdrawals: 5,
  metadataHash: 7,
  lowerSlot: 8,
  mint: 9,
  scriptDataHash: 11,
  collateral: 13,
  signers: 14,
  networkId: 15,
  collateralReturn: 16,
  totalCollateral: 17,
  references: 18,
} as const;

export const WITNESS = { keys: 0, redeemers: 5 } as const;

/** What a redeemer is for, by its tag. */
export const PURPOSES = ["spend", "mint", "certificate", "withdrawal", "vote", "propose"] as const;
