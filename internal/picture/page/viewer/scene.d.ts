// The JSON form of the Go package scene, where each field is described.

export type Vec = [number, number, number];

export interface Scene {
  title: string;
  summary: string;
  spatial: boolean;
  view: { azimuth: number; elevation: number };
  spacing: number;
  nodes: Vec[];
  framed: number;
  layers: Layer[];
  labels: Label[];
  elements: { text: string; line: number }[];
  flexes: Flex[];
  stresses: Stress[];
  /** The flex and the stress to show first, or -1. */
  flex: number;
  stress: number;
}

export interface Style {
  z: number;
  stroke?: string;
  fill?: string;
  width: number;
  dash?: number[];
  fillAlpha?: number;
  glyph?: string;
  reach?: number;
  offset?: number;
  solid?: boolean;
  replaced?: boolean;
  still?: boolean;
  backdrop?: boolean;
  legend?: string;
  sample?: "tip" | "middle" | "standing" | "never";
  icon?: string;
}

export interface Layer extends Style {
  marks: Mark[];
}

export interface Mark {
  /** An index into the elements, or -1. */
  e: number;
  /** Indices into the nodes. */
  n: number[];
}

export interface Label {
  text: string;
  nodes: number[];
  colour: string;
  name?: boolean;
  urgent?: boolean;
  still?: boolean;
  legend?: string;
}

export interface Flex {
  name: string;
  moving: number[];
  velocities?: Vec[];
  frames?: Vec[][];
  rest: number;
  closed: boolean;
  caption: string;
  nodes: Vec[];
  layers: Layer[];
}

export interface Stress {
  name: string;
  layers: Layer[];
}

/** What an editor sends to its preview: a scene as JSON, the lines that are selected, or why there is no new scene. */
export type FromEditor = { scene: string } | { lines: [number, number] } | { problem: string };

/** What a preview sends to its editor: that it is listening, or the line of what was clicked. */
export type ToEditor = { ready: true } | { line: number };

declare global {
  /** Defined in a VS Code webview only. */
  const acquireVsCodeApi: (() => { postMessage(message: ToEditor): void }) | undefined;
}
