/** Waits for up to so many milliseconds, so that rivals who try again do not meet again. */
export function pauseAtRandom(longest: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.random() * longest));
}
