// The package ships no types. This is the part of it that helios.ts uses.
declare module "@helios-lang/compiler" {
  import type { UplcProgramV2 } from "@helios-lang/uplc";

  export class Program {
    constructor(source: string, options: { moduleSources: string[] });
    compile(optimise: boolean): UplcProgramV2;
  }
}
