import { SHADES, type Layer } from './layer.js';
import { png } from './png.js';

/** Each colour runs from dark to light, in `SHADES` steps. */
const COLOURS = {
  around: [
    [125, 133, 143],
    [240, 242, 245],
  ],
  subject: [
    [120, 28, 0],
    [255, 104, 36],
  ],
  hidden: [
    [190, 92, 58],
    [255, 172, 132],
  ],
} as const;
const [AROUND, SUBJECT, HIDDEN, WHITE] = [0, SHADES, 2 * SHADES, 3 * SHADES];
const PALETTE = Uint8Array.from([
  ...Object.values(COLOURS).flatMap(([dark, light]) =>
    Array.from({ length: SHADES }, (_, shade) =>
      dark.map((from, at) => from + (((light[at] ?? 0) - from) * shade) / (SHADES - 1)),
    ).flat(),
  ),
  ...[255, 255, 255],
]);
/** Faces that differ by more shades than this meet in a line. */
const CREASE = 3;

/** The subject in orange, and paler where it shows through what is around it, which is grey. */
export function pictureOf(subject: Layer, around: Layer): Uint8Array {
  const pixels = new Uint8Array(subject.shades.length).fill(WHITE);
  for (let at = 0; at < pixels.length; at++) {
    const near = subject.nearness[at] ?? 0;
    const nearAround = around.nearness[at] ?? 0;
    if (near > 0)
      pixels[at] = (nearAround > near * 1.001 ? HIDDEN : SUBJECT) + shadeAt(subject, at);
    else if (nearAround > 0) pixels[at] = AROUND + shadeAt(around, at);
  }
  return png(subject.width, pixels, PALETTE);
}

/** Outlines and creases are darker, so that neighbours of one colour can be told apart. */
function shadeAt({ shades, owners, width }: Layer, at: number): number {
  const shade = shades[at] ?? 0;
  const owner = owners[at];
  const left = at % width === 0 ? at : at - 1;
  const above = at < width ? at : at - width;
  const isLine =
    owners[left] !== owner ||
    owners[above] !== owner ||
    owners[at + 1] === 0 ||
    owners[at + width] === 0 ||
    Math.abs((shades[left] ?? 0) - shade) > CREASE ||
    Math.abs((shades[above] ?? 0) - shade) > CREASE;
  return isLine ? shade >> 2 : shade;
}

const CARD_TEXT = [
  '#  #  ##     ###  ###  ### ##### #  # ###  ####',
  '## # #  #    #  #  #  #      #   #  # #  # #   ',
  '# ## #  #    ###   #  #      #   #  # ###  ### ',
  '#  # #  #    #     #  #      #   #  # # #  #   ',
  '#  #  ##     #    ###  ###   #    ##  #  # ####',
];

/** A plain card, for elements that have no mesh. */
export function card(): Uint8Array {
  const [width, height, dot] = [320, 240, 4];
  const pixels = new Uint8Array(width * height).map((_, at) => {
    const line =
      CARD_TEXT[Math.floor((at / width - height / 2) / dot + CARD_TEXT.length / 2)] ?? '';
    const mark = line[Math.floor(((at % width) - width / 2) / dot + line.length / 2)];
    return mark === '#' ? AROUND : AROUND + SHADES - 1;
  });
  return png(width, pixels, PALETTE);
}
