// The little of plotly.js that the explorer uses. page.py puts the library into the page.

declare namespace Plotly {
  function react(chart: HTMLElement, traces: object[], layout: object, config: object): Promise<Chart>;

  interface Chart extends HTMLElement {
    on(name: "plotly_click", handler: (event: { points: { pointIndex: number }[] }) => void): void;
    on(name: "plotly_relayout", handler: (change: Record<string, number>) => void): void;
    on(name: "plotly_doubleclick", handler: () => void): void;
  }
}
