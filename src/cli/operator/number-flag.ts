import { InvalidArgumentError } from "commander";

/** Reads a flag's value as a count from 1. */
export function wholeUpTo(most: number): (text: string) => number {
  return (text) => {
    const whole = /^\d+$/.test(text) ? Number(text) : 0;
    if (whole >= 1 && whole <= most) return whole;
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}
