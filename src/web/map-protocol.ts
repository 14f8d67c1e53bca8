// What the live map reads. Types only: both sides compile against this file. Nothing here names a person or a wallet.

/** `GET /rounds/{id}/state`: small enough to ask for every few seconds. An unknown round gives 404 `no-round`. */
export interface MapState {
  readonly name: string;
  readonly money: "play" | "test" | "real";
  /** Whether its scripts are the bot's own. */
  readonly verified: boolean;
  /** By the chain's tip. */
  readonly phase: "upcoming" | "running" | "ended" | "closed";
  /** The chain's time as the bot estimates it, which every countdown goes by. */
  readonly nowMs: number;
  readonly startMs: number;
  /** Null for a round that never ends. */
  readonly endMs: number | null;
  readonly potLovelace: string;
  /** The most that the next ship may mine. */
  readonly shareLovelace: string;
  readonly leastDistance: number;
  readonly tankFuel: number;
  readonly fuelPerStep: number;
  /** Set when the bot's view may be out of date: how old it is, or null if the bot has not caught up since it started. */
  readonly staleMs?: number | null;
  /** Each changes when its layer does. */
  readonly tags: { readonly ships: string; readonly pellets: string };
}

export interface MapCell {
  readonly x: number;
  readonly y: number;
}

export interface MapShip extends MapCell {
  readonly name: string;
  readonly fuel: number;
  readonly readyAtMs: number;
  /** Where its last move began. The chain puts a ship at its destination at once, but the leg lasts until it is ready. */
  readonly from?: MapCell;
}

/** `GET /rounds/{id}/ships`, in the leaderboard's order: those who mined lead. */
export interface ShipLayer {
  readonly wins: readonly { readonly name: string; readonly minedLovelace: string }[];
  readonly ships: readonly MapShip[];
}

export interface MapPellet extends MapCell {
  readonly fuel: number;
  /** The first few. Whoever minted a token chose its name. */
  readonly prizes?: readonly { readonly name: string; readonly amount: string }[];
  readonly morePrizes?: number;
}

/** `GET /rounds/{id}/pellets`. */
export interface PelletLayer {
  readonly pellets: readonly MapPellet[];
}
