// Pieces of the code that is sent to a board. In it, `S` is the Storage module.

import { crc32 } from "node:zlib";

/** Text as a literal that holds nothing but base 64, so that it can never be taken for code. */
export const literal = (bytes: Uint8Array | string): string =>
  `atob('${Buffer.from(bytes).toString("base64")}')`;

/** An expression that runs `statements` and leaves no variable behind. Their lines are joined. */
export const onBoard = (statements: string): string =>
  `(function(S){${statements.replace(/\s*\n\s*/g, "")}})(require('Storage'))`;

/** Small enough for a board that copies what it reads into RAM. */
const CRC_BYTES = 2048;

/** `sums(file, offset, length)` on the board gives what `sumsOf` gives here. */
export const SUMS = `
  function sums(f,o,n){
    for(var r='',i=0;i<n;i+=${CRC_BYTES})r+=(E.CRC32(S.read(f,o+i,Math.min(n-i,${CRC_BYTES}))||'')|0)+' ';
    return r
  }`;

export function sumsOf(bytes: Uint8Array): string {
  let sums = "";
  for (let at = 0; at < bytes.length; at += CRC_BYTES)
    sums += `${crc32(bytes.subarray(at, at + CRC_BYTES)) | 0} `;
  return sums;
}

/** `written(file, offset, length)` is that length less the erased flash at its end. */
export const WRITTEN = `
  function written(f,o,n){
    for(var k=256,b;k;k>>=4)for(b='\\xff'.repeat(k);n>=k&&S.read(f,o+n-k,k)==b;)n-=k;
    return n
  }`;

/** The listeners of an event on `E`. They are called directly, since `E.emit` only queues them. */
export const listeners = (event: string): string => `[].concat(E['#on${event}']||[])`;
