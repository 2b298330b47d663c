const PAUSE_MS = 200;

/** Runs its work once, after a burst of events such as keystrokes has paused. */
export class Debounced {
  private timer?: NodeJS.Timeout;

  constructor(private readonly work: () => void) {}

  schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.work, PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}
