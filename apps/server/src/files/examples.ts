import { EXAMPLE } from '../http/openapi.js';
import type { FileJson } from './representation.js';

const url = `https://vault.example.org/v1/objects/${EXAMPLE.object}/files/front.tif`;

export const FILE_EXAMPLE: FileJson = {
  name: 'front.tif',
  version: 1,
  url,
  use: 'data',
  size: 48_211_904,
  sha256: EXAMPLE.sha256,
  format: { mediaType: 'image/tiff', name: 'Tagged Image File Format', pronom: 'fmt/353' },
  width: 4800,
  height: 3348,
  preview: `${url}?size=preview`,
  thumbnail: `${url}?size=thumbnail`,
  sidecar: `${url}.xml`,
  agent: EXAMPLE.agent,
  storedAt: EXAMPLE.time,
};

export const BYTES_EXAMPLE = { 'application/octet-stream': 'The bytes of the file' };
