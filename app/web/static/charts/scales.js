// From values to pixels, with round numbers to mark on an axis.

/** About `wanted` ticks. With `tight`, the axis ends at the values and not at the next tick. */
export function linearScale(values, wanted, { tight, whole }) {
  let [low, high] = [Math.min(...values), Math.max(...values)];
  if (high - low <= 1e-9 * Math.abs(high)) {
    const margin = Math.abs(high) / 10 || 1;
    [low, high] = [low && low - margin, high + margin];
  }
  const step = Math.max(roundStep((high - low) / wanted), whole ? 1 : 0);
  const first = tight ? Math.ceil(low / step - 1e-9) : Math.floor(low / step + 1e-9);
  const last = tight ? Math.floor(high / step + 1e-9) : Math.ceil(high / step - 1e-9);
  const ticks = range(first, last).map((index) => index * step);
  if (!tight) [low, high] = [ticks[0], ticks.at(-1)];
  return { ticks, share: (value) => (value - low) / (high - low) };
}

/** For values above zero. */
export function logScale(values) {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.max(low + 1, Math.ceil(Math.log10(Math.max(...values))));
  const every = Math.ceil((high - low) / 6);
  const powers = range(low, high).filter((power) => (high - power) % every === 0);
  return {
    ticks: powers.map((power) => 10 ** power),
    share: (value) => (Math.log10(value) - low) / (high - low),
  };
}

function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power * 1.25 >= rough);
}

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
