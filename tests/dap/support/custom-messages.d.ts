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

export interface JanusGotoResponse extends DebugProtocol.Response {}
export interface JanusLastChangeResponse extends DebugProtocol.Response {}
export interface JanusStepBackInResponse extends DebugProtocol.Response {}
export interface JanusStepBackOutResponse extends DebugProtocol.Response {}
