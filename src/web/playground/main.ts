import { dynamic, el, externalLink } from "../shared/dom.js";
import { pollWhileVisible } from "../shared/poll.js";
import type { AttachedFile } from "./attachment-picker.js";
import { PlaygroundChat } from "./chat-state.js";
import { CommandBox } from "./command-box.js";
import { Sidebar } from "./sidebar.js";
import { Timeline } from "./timeline.js";
import { TutorialPanel } from "./tutorial-panel.js";
import { PLAYGROUND_PAGE } from "./words.js";

const POLL_EVERY_MS = 500;

const chat = new PlaygroundChat(draw);
const commandBox = new CommandBox({
  commands: () => chat.commands,
  history: () => chat.saved.typedBy(chat.speaker.user),
  say,
});
const tutorial = new TutorialPanel(say);
const timeline = new Timeline(tutorial.welcome.node, {
  press(id, signs) {
    timeline.toEnd();
    commandBox.focusUnlessTouch();
    return chat.press(id, signs);
  },
  offer: (command) => commandBox.offer(command),
});
const sidebar = new Sidebar(chat, () => commandBox.focusUnlessTouch());
const title = dynamic("h1");
const mapLink = externalLink("", { class: "button away map" }, PLAYGROUND_PAGE.map);
const offline = dynamic("p", { class: "offline", role: "alert" });

function say(line: string, file?: AttachedFile): Promise<void> {
  timeline.toEnd();
  commandBox.focusUnlessTouch();
  return chat.say(line, file);
}

function draw(): void {
  const { speaker, entries, isOffline } = chat;
  title.say(PLAYGROUND_PAGE.channel(speaker.channel));
  mapLink.hidden = chat.roundId === undefined;
  mapLink.href = `/rounds/${encodeURIComponent(chat.roundId ?? "")}`;
  offline.say(isOffline && PLAYGROUND_PAGE.offline);
  commandBox.playAs(speaker.user, chat.isModerator);
  sidebar.draw();
  // Until the feed is here, a game in progress would flash the welcome.
  if (!chat.isLoaded && !isOffline) return;
  timeline.draw(entries, speaker);
  tutorial.draw(chat);
}

document.body.replaceChildren(
  el("header", {}, title, mapLink, el("p", { class: "badge" }, PLAYGROUND_PAGE.playMoney), sidebar.toggle),
  sidebar.node,
  el("main", {}, offline, timeline, tutorial.next, commandBox),
  tutorial.node,
);
draw();
commandBox.focusUnlessTouch();
pollWhileVisible(
  () => chat.refresh(),
  () => POLL_EVERY_MS,
);
