// Fitting in with what is around the page: the window, or the notebook or book that frames it.

const holder = /** @type {HTMLElement | null} */ (window.frameElement);
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** Takes the theme of the page that holds the frame, or else that of the system. */
export function setTheme() {
  let dark = prefersDark.matches;
  if (holder) {
    // Each host names its themes differently, but all write in light letters on a dark one.
    const [red, green, blue] = getComputedStyle(holder).color.match(/[\d.]+/g)?.map(Number) ?? [];
    dark = red + green + blue > 3 * 128;
  }
  document.documentElement.dataset.theme = dark ? "dark" : "light";
}

/** @param {() => void} redraw Called when the theme or the width has changed. */
export function watchSurroundings(redraw) {
  const look = () => `${document.documentElement.dataset.theme} ${document.body.clientWidth}`;
  let drawnFor = look();
  const adapt = () => {
    setTheme();
    if (look() !== drawnFor) redraw();
    drawnFor = look();
    if (holder) holder.style.height = `${document.body.offsetHeight + 1}px`;
  };
  prefersDark.addEventListener("change", adapt);
  new ResizeObserver(() => requestAnimationFrame(adapt)).observe(document.body);
  if (holder) new MutationObserver(adapt).observe(holder.ownerDocument.body, { attributes: true });
}
