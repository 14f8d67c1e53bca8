// Judges and builds a race's actions by their kinds, with no service around them.
import * as build from "../../src/chain/actions/build-action-tx.js";
import * as estimate from "../../src/chain/actions/estimate-action-cost.js";
import { loadKinds } from "../../src/cli/start/load-kinds.js";

export const KINDS = await loadKinds();

const kindOf = ({ type }) => KINDS.find(({ schema }) => schema.stored.shape.type.value === type);

export const judge = (terms, board, action, tipMs: number) => kindOf(action).judge({ terms, board, tipMs }, action);

export const planAction = (context, legal, funds) => kindOf(legal).tx.plan(context, legal, funds);

export const buildAction = (context, legal, funds, tipSlot: number) =>
  build.buildAction(kindOf(legal).tx, context, legal, funds, tipSlot);

export const buildFlown = (context, legal, funds, tipSlot: number) =>
  build.buildFlown(kindOf(legal).tx, context, legal, funds, tipSlot);

export const estimateCost = (manifest, legal, cockpit = undefined) =>
  estimate.estimateCost(kindOf(legal).tx, manifest, legal, cockpit);
