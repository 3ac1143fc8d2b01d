// What `flash` must know of a board before it changes anything.

import { LogEvent } from "../../../espruino/flush-event";
import { listeners, literal, onBoard, SUMS, sumsOf, WRITTEN } from "../link/board-code";
import type { Evaluate } from "../link/console";

export interface BoardState {
  /** `process.env.BOARD`. */
  model: string;
  version: string;
  runsNativeCode: boolean;
  isWatch: boolean;
  /** Whether a program has left anything that could still run. */
  isBusy: boolean;
  isLogging: boolean;
  /** The file that `load` was given, in base 64. */
  loadedFile?: string;
  totalBytes: number;
  freeBytes: number;
  erasedBytes: number;
  /** A watch compacts no Storage on a low battery. */
  canCompact: boolean;
  /** Made by `save()`. */
  hasSavedState: boolean;
  /** `.bootrst`, which runs in place of `.bootcde`. */
  hasResetCode: boolean;
}

/** A file to write, and what the board has under its name. */
export interface Upload {
  name: string;
  bytes: Uint8Array;
  /** How much of it is there already: all, nothing, or what an interrupted `flash` wrote. */
  doneBytes: number;
  /** The size of a different file that must make way, or 0. */
  replacedBytes: number;
  isLoadedModule: boolean;
}

const LEAST_BATTERY_TO_COMPACT = 10;
const WORD_BYTES = 4;

/** The firmware's own globals begin with a capital, but for these few. */
const IS_BUSY = `
  function any(o){for(var k in o)return 1}
  var h=global['\\xff']||{},busy=any(h.timers)||any(h.watches)||Object.keys(global).some(function(k){
    var v=global[k];
    return /^[a-z_$]/.test(k)&&!/^(g|process|console)$/.test(k)||
      v&&(typeof v=='object'||k=='E'||k=='NRF'||k=='Bangle')&&/#on/.test(Object.keys(v).join())
  });`;

export function surveyBoard(evaluate: Evaluate): Promise<BoardState> {
  return evaluate(
    onBoard(`
      ${IS_BUSY}
      var w=/^BANGLEJS/.test(process.env.BOARD)||typeof Bangle!='undefined'&&!!Bangle.loadWidgets;
      var s=S.getStats?S.getStats():{totalBytes:S.getFree(),trashBytes:0};
      return {
        model:''+process.env.BOARD,
        version:''+process.env.VERSION,
        runsNativeCode:!!E.nativeCall&&!process.env.EMULATED,
        isWatch:w,
        isBusy:!!busy,
        isLogging:${listeners(LogEvent.FLUSH)}.length>0,
        loadedFile:global.__FILE__?btoa(global.__FILE__):null,
        totalBytes:s.totalBytes,
        freeBytes:S.getFree(),
        erasedBytes:s.trashBytes,
        canCompact:!w||!E.getBattery()||E.getBattery()>=${LEAST_BATTERY_TO_COMPACT},
        hasSavedState:!!S.read('.varimg',0,1),
        hasResetCode:!!S.read('.bootrst',0,1)
      }`),
  );
}

export async function surveyFile(
  evaluate: Evaluate,
  name: string,
  bytes: Uint8Array,
): Promise<Upload> {
  const [size, written, sums, isLoadedModule] = await evaluate<[number, number, string, boolean]>(
    onBoard(`
      ${SUMS}${WRITTEN}
      var f=${literal(name)},n=0,t;
      while(t=S.read(f,n))n+=t.length;
      t=n==${bytes.length}?written(f,0,n):0;
      return [n,t,sums(f,0,t),Modules.getCached().indexOf(f)>=0]`),
  );
  const isOnItsWay =
    size === bytes.length &&
    sums === sumsOf(bytes.subarray(0, written)) &&
    (written === size || (written > 0 && written % WORD_BYTES === 0));
  return {
    name,
    bytes,
    doneBytes: isOnItsWay ? written : 0,
    replacedBytes: isOnItsWay ? 0 : size,
    isLoadedModule,
  };
}
