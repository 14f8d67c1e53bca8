// How colours look to people who lack one kind of cone, by the full-severity matrices of Machado, Oliveira and Fernandes
// (2009), which act on linear RGB.

export const VISION_TYPES = {
  "full colour vision": [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};

export type VisionType = keyof typeof VISION_TYPES;

/** From linear sRGB to CIE XYZ, as shares of white. */
const TO_XYZ = [
  [0.4339, 0.3762, 0.1899],
  [0.2126, 0.7152, 0.0722],
  [0.0177, 0.1095, 0.8728],
];

const times = (matrix: number[][], vector: number[]): number[] =>
  matrix.map((row) => row.reduce((sum, factor, index) => sum + factor * vector[index], 0));

/** In linear RGB. */
export function seen(hex: string, vision: VisionType): number[] {
  const linear = [...Buffer.from(hex.slice(1), "hex")]
    .map((byte) => byte / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return times(VISION_TYPES[vision], linear).map((value) => Math.min(Math.max(value, 0), 1));
}

/** WCAG's ratio, from 1 to 21. */
export function contrast(one: string, other: string, vision: VisionType): number {
  const [a, b] = [one, other].map((hex) => times(TO_XYZ, seen(hex, vision))[1] + 0.05);
  return Math.max(a, b) / Math.min(a, b);
}

/** The distance in CIELAB, where about 2 can just be noticed and black is 100 from white. */
export function difference(one: string, other: string, vision: VisionType): number {
  const [a, b] = [one, other].map((hex) => {
    const [x, y, z] = times(TO_XYZ, seen(hex, vision)).map((t) => (t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16 / 116));
    return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
  });
  return Math.hypot(...a.map((value, index) => value - b[index]));
}
