import uPlot from 'uplot';
import type { Tone } from './tone.ts';

export interface Series {
  label: string;
  tone: Tone;
  shape: 'area' | 'steps' | 'dashed' | 'bars';
  values: readonly (number | null)[];
}

export interface ChartData {
  x: readonly number[];
  series: readonly Series[];
  formatX: (x: number) => string;
  formatY: (y: number) => string;
  /** `items` are counted from 0, such as commits. `log` needs every x above 0. */
  xScale: 'items' | 'log';
  /** The top of the y axis, where it has a natural one. */
  maxY?: number;
}

/** As `.chart-plot` in the style sheet, which keeps the room free while the data loads. */
export const CHART_HEIGHT = 190;
const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
/** With more points than this, their dots hide the line. */
const MAX_DOTS = 30;
const MAX_BAR_PIXELS = 28;

/** A custom property holds `light-dark(…)` unresolved, and a canvas needs the colour. */
function resolveColour(element: HTMLElement, token: string): string {
  element.style.color = `var(${token})`;
  return getComputedStyle(element).color;
}

function translucent(colour: string, alpha: number): string {
  return colour.replace('rgb(', 'rgba(').replace(')', `, ${alpha})`);
}

function seriesOptions({ tone, shape }: Series, data: ChartData, element: HTMLElement): uPlot.Series {
  const stroke = resolveColour(element, `--${tone}-solid`);
  if (shape === 'bars') {
    const paths = uPlot.paths.bars?.({ size: [0.7, MAX_BAR_PIXELS] });
    return { stroke, fill: stroke, width: 0, paths, points: { show: false } };
  }
  const dots = data.x.length === 1 || (data.xScale === 'items' && data.x.length <= MAX_DOTS);
  return {
    stroke,
    width: shape === 'dashed' ? 1.5 : 2,
    fill: shape === 'dashed' ? undefined : translucent(stroke, 0.1),
    paths: shape === 'steps' ? uPlot.paths.stepped?.({ align: 1 }) : uPlot.paths.linear?.(),
    dash: shape === 'dashed' ? [4 * devicePixelRatio, 4 * devicePixelRatio] : undefined,
    spanGaps: true,
    points: { show: dots, size: 5, fill: stroke },
  };
}

export function chartOptions(data: ChartData, element: HTMLElement): uPlot.Options {
  const axis: uPlot.Axis = {
    stroke: resolveColour(element, '--muted'),
    font: `11px ${getComputedStyle(element).fontFamily}`,
    ticks: { show: false },
  };
  const xScale: uPlot.Scale = data.xScale === 'log' ? { distr: 3 } : { range: [-0.5, data.x.length - 0.5] };
  const xTicks: uPlot.Axis =
    data.xScale === 'log'
      ? { filter: (_, splits) => splits.map((x) => (Number.isInteger(Math.log10(x)) ? x : null)) }
      : { incrs: WHOLE_STEPS, space: 70 };
  return {
    width: element.clientWidth,
    height: CHART_HEIGHT,
    padding: [8, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { time: false, ...xScale },
      y: { range: (_, __, max) => [0, data.maxY ?? Math.max(1, Math.ceil(max * 1.1))] },
    },
    axes: [
      {
        ...axis,
        ...xTicks,
        size: 24,
        grid: { show: false },
        values: (_, splits: (number | null)[]) => splits.map((x) => (x === null ? '' : data.formatX(x))),
      },
      {
        ...axis,
        size: 44,
        incrs: WHOLE_STEPS,
        grid: { stroke: resolveColour(element, '--border'), width: 1 },
        values: (_, splits) => splits.map(data.formatY),
      },
    ],
    series: [{}, ...data.series.map((series) => seriesOptions(series, data, element))],
  };
}
