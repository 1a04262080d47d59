// The bar for messages about the page itself. It lives outside the engine, so it can report the engine's failure.

export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function notify(message: string): void {
  const text = Object.assign(document.createElement("p"), { textContent: message });
  const dismiss = Object.assign(document.createElement("button"), { textContent: "Dismiss", onclick: clearNotice });
  byId("notice").replaceChildren(text, dismiss);
}

export function clearNotice(): void {
  byId("notice").replaceChildren();
}
