import { button, svgOf } from "./dom.ts";

const SPEAKER = "M4 9.5h3l4.5-4v13l-4.5-4h-3z";
const PATHS = {
  menu: "M4 7h16M4 12h16M4 17h16",
  sound: `${SPEAKER}M15 9q2.4 3 0 6M17.5 6q4.6 6 0 12`,
  muted: `${SPEAKER}M15.5 9.5l5 5m0-5l-5 5`,
  map: "M3.5 6.5L9 4.5l6 2 5.5-2v13l-5.5 2-6-2-5.5 2zM9 4.5v13M15 6.5v13",
  follow: "M12 3v4M12 17v4M3 12h4M17 12h4M12 6a6 6 0 0 1 0 12a6 6 0 0 1 0-12",
  pause: "M8.5 5v14M15.5 5v14",
  play: "M8 5l11 7-11 7z",
  previous: "M14.5 6l-6 6 6 6",
  next: "M9.5 6l6 6-6 6",
};

export type Icon = keyof typeof PATHS;

export function setIcon(element: HTMLElement, icon: Icon, label: string): void {
  if (element.title === label) return;
  element.title = element.ariaLabel = label;
  element.replaceChildren(svgOf(PATHS[icon], "0 0 24 24", "icon"));
}

export function iconButton(icon: Icon, label: string, onClick: () => void): HTMLButtonElement {
  const element = button(null, onClick, { class: "square" });
  setIcon(element, icon, label);
  return element;
}
