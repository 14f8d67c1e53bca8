import { offerAnyone, offerMap, withAgeWarning } from "../src/chat/answer.js";
import { type Command, ROUND_OPTION, usageOf } from "../src/chat/command-definition.js";
import { FORMAT_OPTION, readBoardViewOptions, ZOOM_OPTION } from "../src/chat/parse/board-view-options.js";
import { ASTERIA, isOnTheMap } from "../src/game/cell.js";
import { isRefusal } from "../src/game/refusal.js";
import { boardAsText } from "../src/words/board-as-text.js";
import {
  badView,
  boardCaption,
  closeUpCaption,
  noSuchShip,
  type View,
  viewButtons,
} from "../src/words/board-captions-and-buttons.js";
import { BUTTONS } from "../src/words/buttons.js";

const command: Command = {
  name: "board",
  description: "Show the board: all of it, around your ship or a cell, or as text",
  order: 20,
  synonyms: ["map"],
  audience: "public",
  syntax: "text",
  options: [
    {
      name: "centre",
      kind: "text",
      description: "me, a cell such as 5 -2, a ship such as SHIP3, or Asteria",
    },
    ZOOM_OPTION,
    FORMAT_OPTION,
    ROUND_OPTION,
  ],
  example: "centre:me",
  async run({ game, player, args, findRound }) {
    const requested = readBoardViewOptions(args);
    if (isRefusal(requested))
      return { text: badView(requested, usageOf(command)), offers: [offerAnyone(BUTTONS.board)], isPrivate: true };
    const round =
      requested.round === undefined ? findRound() : game.players.roundOf(player, game.players.wanted(requested.round));
    if (isRefusal(round)) return round;

    const board = game.rounds.board(round);
    const own = game.players.shipOf(player.account, round, undefined);
    const { centre = ASTERIA, zoom, asText } = requested;
    const target =
      centre === "me"
        ? own
        : "ship" in centre
          ? board.ships.find(({ name }) => name === centre.ship)
          : { name: undefined, cell: centre };
    if (target && isRefusal(target)) return target;
    if (!target || !isOnTheMap(target.cell))
      return { text: noSuchShip, offers: [offerAnyone(BUTTONS.board)], roundId: round.id, isPrivate: true };

    const isWhole = requested.centre === undefined && (zoom ?? 1) === 1;
    const closeUp: View["closeUp"] = isWhole
      ? undefined
      : { centre: target.cell, ship: target.name, zoom: game.pictures.zoomOf(round, zoom) };
    const description =
      asText &&
      boardAsText({
        rules: round.terms.rules,
        board,
        closeUp,
        ownShip: isRefusal(own) ? undefined : own,
        pilotName: (ship) => game.players.pilotName(round, ship),
      });
    const draw = () =>
      closeUp
        ? game.pictures.ofArea(round, { centre: closeUp.centre, reachCells: closeUp.zoom.reachCells }, closeUp.ship)
        : game.pictures.ofBoard(round);
    return {
      roundId: round.id,
      text: withAgeWarning(game, round, boardCaption(round, board), closeUp && closeUpCaption(closeUp), description),
      image: asText ? undefined : await draw(),
      offers: [...[...viewButtons({ closeUp, asText }), BUTTONS.status].map(offerAnyone), offerMap(game, round.id)],
    };
  },
};

export default command;
