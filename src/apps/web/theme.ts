const THEME_CHANGE = 'themechange';

/** Follows the system's light or dark setting until the user switches. */
export function followSystemTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  setTheme(dark.matches);
  dark.addEventListener('change', () => setTheme(dark.matches));
}

export function switchTheme(): void {
  setTheme(document.documentElement.dataset.theme !== 'dark');
}

/** For what is drawn on a canvas, which cannot use the style sheet's colours directly. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function onThemeChange(listener: () => void, signal: AbortSignal): void {
  document.addEventListener(THEME_CHANGE, listener, { signal });
}

function setTheme(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  document.dispatchEvent(new Event(THEME_CHANGE));
}
