// The arithmetic of a plot's axes.

/** Maps a range of values to one of pixels. A range of one value goes in the middle. */
export class Scale {
  constructor(
    readonly low: number,
    readonly high: number,
    readonly start: number,
    readonly end: number,
  ) {}

  pixelOf(value: number): number {
    // Halved first, since the distance between two huge values may be too large for a float.
    const share = this.low === this.high ? 0.5 : (value / 2 - this.low / 2) / (this.high / 2 - this.low / 2);
    return this.start + share * (this.end - this.start);
  }

  /** The nearest whole value within the range. */
  valueAt(pixel: number): number {
    const share = Math.min(Math.max((pixel - this.start) / (this.end - this.start), 0), 1);
    return Math.round(this.low + share * (this.high - this.low));
  }

  /** Round whole values within the range, at least `gap` pixels apart. */
  ticks(gap: number): number[] {
    const room = Math.max(Math.abs(this.end - this.start) / gap, 1);
    const least = Math.max(this.high / room - this.low / room, 1);
    const power = 10 ** Math.floor(Math.log10(least));
    const distance = ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
    const first = Math.ceil(this.low / distance);
    const count = Math.floor(this.high / distance) - first + 1;
    // Adding the index also turns −0 into 0.
    const ticks = Array.from({ length: count }, (_, index) => (first + index) * distance);
    return ticks.length > 0 ? [...new Set(ticks)] : [this.low];
  }
}
