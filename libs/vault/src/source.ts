export const PLUGIN_KINDS = ['extract', 'validate', 'convert', 'enrich'] as const;
export type PluginKind = (typeof PLUGIN_KINDS)[number];

/** An HTTP service that is asked about each record of a source. */
export interface Plugin {
  name: string;
  kind: PluginKind;
  url: string;
  timeoutSeconds: number;
}

/** Where an institution's records come from, and how they are taken in. Without a URL, its files are sent by hand. */
export interface Source {
  name: string;
  institution: string;
  /** Of an OAI-PMH repository. */
  url?: string;
  metadataPrefix?: string;
  set?: string;
  everyMinutes?: number;
  mapping?: string;
  as?: string;
  dataset?: string;
  plugins: Plugin[];
}
