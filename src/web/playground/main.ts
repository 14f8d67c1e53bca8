import { el, linkAway, Slot } from "../shared/dom.js";
import { poll } from "../shared/poll.js";
import type { AttachedFile } from "./attachment.js";
import { Chat } from "./chat.js";
import { Composer } from "./composer.js";
import { Guide } from "./guide.js";
import { Sidebar } from "./sidebar.js";
import { Timeline } from "./timeline.js";
import { PAGE } from "./words.js";

const LOOK_EVERY_MS = 500;

const chat = new Chat(draw);
const composer = new Composer({
  commands: () => chat.commands,
  history: () => chat.memory.typedBy(chat.seat.user),
  say,
});
const guide = new Guide(say);
const timeline = new Timeline(guide.welcome.node, {
  press(id, signs) {
    timeline.toEnd();
    composer.invite();
    return chat.press(id, signs);
  },
  offer: (command) => composer.offer(command),
});
const sidebar = new Sidebar(chat, () => composer.invite());
const title = new Slot(el("h1"));
const mapLink = linkAway("", { class: "button away map" }, PAGE.map);
const offline = new Slot(el("p", { class: "offline", role: "alert" }));

function say(line: string, file?: AttachedFile): Promise<void> {
  timeline.toEnd();
  composer.invite();
  return chat.say(line, file);
}

function draw(): void {
  const { seat, entries, isOffline } = chat;
  title.say(PAGE.channel(seat.channel));
  mapLink.hidden = chat.roundId === undefined;
  mapLink.href = `/rounds/${encodeURIComponent(chat.roundId ?? "")}`;
  offline.say(isOffline && PAGE.offline);
  composer.playAs(seat.user, chat.isModerator);
  sidebar.draw();
  // Until the feed is here, a game in progress would flash the welcome.
  if (!chat.isLoaded && !isOffline) return;
  timeline.draw(entries, seat);
  guide.draw(chat);
}

document.body.replaceChildren(
  el("header", {}, title.node, mapLink, el("p", { class: "badge" }, PAGE.playMoney), sidebar.toggle),
  sidebar.node,
  el("main", {}, offline.node, timeline.node, guide.next.node, composer.node),
  guide.node,
);
draw();
composer.invite();
poll(
  () => chat.refresh(),
  () => LOOK_EVERY_MS,
);
