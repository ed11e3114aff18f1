// On a slow network, the page's own fields can be typed into before the editor's modules have arrived.
addEventListener("input", ({ target }) => (target.wasTyped = true), { capture: true });
