// The messages that the adapter adds to the protocol, as docs/debugging.md describes them.

import { DebugProtocol } from '@vscode/debugprotocol';

interface Configuration {
  step: number;
  direction: 'forward' | 'backward';
  rule: string | null;
  last: number;
  next: number;
  stack: string[];
  stackTruncated?: true;
  store?: { [location: string]: number | number[] };
  storeOmitted?: true;
}

interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

interface LocatedConfiguration extends Configuration {
  procedure: string;
  inverse: boolean;
  source: DebugProtocol.Source;
  lastRange: Range;
  nextRange: Range;
  lastText: string;
  nextText: string;
}

export interface JanusConfigurationEvent extends DebugProtocol.Event {
  body: LocatedConfiguration;
}

export interface JanusConfigurationResponse extends DebugProtocol.Response {
  body: Configuration;
}

export interface JanusTimelineResponse extends DebugProtocol.Response {
  body: { step: number; first: number; firstIsFinal: boolean; last: number; lastIsFinal: boolean };
}

interface Point {
  step: number;
  value: string;
  number: number | null;
  label?: number;
  text?: string;
  line?: number;
}

export interface JanusStoryResponse extends DebugProtocol.Response {
  body: {
    name: string;
    first: number;
    last: number;
    isComplete: boolean;
    isSampled: boolean;
    isCancelled: boolean;
    points: Point[];
    breakpoints: number[];
    hasAllBreakpoints: boolean;
  };
}

export interface JanusStoryProgressEvent extends DebugProtocol.Event {
  body: { step: number; first: number; last: number };
}

export interface JanusCancelStoryResponse extends DebugProtocol.Response {}
export interface JanusGotoResponse extends DebugProtocol.Response {}
export interface JanusLastChangeResponse extends DebugProtocol.Response {}
export interface JanusStepBackInResponse extends DebugProtocol.Response {}
export interface JanusStepBackOutResponse extends DebugProtocol.Response {}
