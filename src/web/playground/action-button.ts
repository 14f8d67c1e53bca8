import { button, type Child } from "../shared/dom.js";

/** A button that does nothing while its last press is being answered. It is not disabled, which would drop the focus. */
export function actionButton(
  attributes: Parameters<typeof button>[0],
  act: () => Promise<void>,
  ...children: readonly Child[]
): HTMLButtonElement {
  const onPress = async (): Promise<void> => {
    if (node.hasAttribute("aria-disabled")) return;
    node.setAttribute("aria-disabled", "true");
    await act();
    node.removeAttribute("aria-disabled");
  };
  const node = button(attributes, onPress, ...children);
  return node;
}
