import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../src/files/package-files.js";
import { MAX_BOARD_BYTES, readBoardCsv, writeBoardCsv } from "../../../src/game/csv/board-csv.js";
import { plain } from "../../../src/text/formatted-text.js";
import { describeRepeats, explainBoard } from "../../../src/words/board-file-reports.js";
import { pellet } from "../boards.js";

const POLICY = "0a".repeat(28);
const HEADER = "fuel,x,y,prize_policy,prize_name,prize_amount";
const SAMPLE = `${HEADER}\n80,5,-2,,,\n1200,-14,0,${POLICY},0014df104d494e,8402777777\n`;
const REAL_BOARD = join(PACKAGE_ROOT, "../shared/data/asteria-pellets.csv");

const read = (file) => readBoardCsv(Buffer.from(file));
const explained = (file) => plain(explainBoard(read(file)));
const eachLine = (text, change) => text.replace(/^.+$/gm, change);
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED_AS = Object.entries({
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16 with no mark": utf16,
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "a title in a Windows code page": (text) => Buffer.from(`Planète\n${text}`, "latin1"),
  semicolons: (text) => text.replaceAll(",", ";"),
  tabs: (text) => text.replaceAll(",", "\t"),
  "Excel's sep line": (text) => `sep=;\n${text.replaceAll(",", ";")}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "a title row": (text) => `"Fuel, for Friday,,,,,\n\n${text}`,
  "empty rows and comments": (text) => text.replaceAll("\n", '\n,,,,,\n\n"","",""\n# north\n'),
  capitals: (text) => text.toUpperCase(),
  "spaces round the values": (text) => text.replaceAll(",", " , "),
  "every value quoted": (text) => eachLine(text, (line) => `"${line.replaceAll(",", '","')}"`),
  "empty columns on both sides": (text) => eachLine(text, (line) => `,${line},,`),
  "no empty values at the ends": (text) => text.replace(/,+$/gm, ""),
  "the columns reversed": (text) => eachLine(text, (line) => line.split(",").reverse().join(",")),
  "pos_x and pos_y": (text) => text.replace("x,y", "pos_x,Pos Y"),
  "the header repeated": (text) => `${text}${HEADER}\n`,
});

describe("a board file", () => {
  test.each(SAVED_AS)("gives the same pellets with %s", (_name, save) => {
    expect(read(save(SAMPLE))).toEqual({
      pellets: [pellet(5, -2, 80), pellet(-14, 0, 1200, [{ unit: `${POLICY}0014df104d494e`, amount: 8_402_777_777n }])],
      repeats: [],
      ignoredColumns: [],
    });
  });

  test("of TxPipe's has 849 pellets, 380,479 fuel and 79 prizes, however it is saved", ({ skip }) => {
    if (!existsSync(REAL_BOARD)) skip("../shared/data/asteria-pellets.csv is absent");
    const text = readFileSync(REAL_BOARD, "utf8");
    const { pellets } = read(text);
    const fuel = pellets.reduce((sum, { fuel }) => sum + fuel, 0);
    expect([pellets.length, fuel, pellets.flatMap(({ prizes }) => prizes).length]).toEqual([849, 380_479, 79]);
    for (const [name, save] of SAVED_AS) expect(read(save(text)).pellets, name).toEqual(pellets);
  });

  test("keeps the pellets of a repeated cell apart, and names their lines", () => {
    const { pellets, repeats } = read("fuel,x,y\n3,1,0\n\n4,2,2\n5,1,-0\n");
    expect(pellets).toEqual([pellet(1, 0, 3), pellet(2, 2, 4), pellet(1, 0, 5)]);
    expect(plain(describeRepeats(repeats))).toBe(
      "1 cell is repeated: (1, 0) on lines 2 and 5. Each line stays a pellet of its own.",
    );
  });

  test("names the columns that it ignores", () => {
    expect(read("fuel,x,y,policy\n1,2,3,abc").ignoredColumns).toEqual(["policy"]);
  });

  test("may have 10,000 pellets with the longest prizes in UTF-16, and not one more", () => {
    const rows = `${HEADER}\r\n${`100000000000,-1000000,-1000000,${POLICY},${"ab".repeat(32)},${2n ** 63n - 1n}\r\n`.repeat(10_000)}`;
    expect(read(utf16(rows)).pellets).toHaveLength(10_000);
    expect(explained(`${rows}1,1,1`)).toBe(
      "A board may have 10,000 pellets, and this one has more. Remove the rows from line 10002 on.",
    );
  });

  test("reads back as it was written", () => {
    const hex = (minLength, maxLength) =>
      fc.array(fc.constantFrom("00", "12", "3e", "ff"), { minLength, maxLength }).map((bytes) => bytes.join(""));
    const unit = fc.tuple(hex(28, 28), hex(0, 32)).map((parts) => parts.join(""));
    const prizes = fc.array(fc.record({ unit, amount: fc.bigInt(1n, 2n ** 63n - 1n) }), { maxLength: 1 });
    const coordinate = fc.integer({ min: -1_000_000, max: 1_000_000 });
    const one = fc.tuple(coordinate, coordinate, fc.integer({ min: 1 }), prizes).map((values) => pellet(...values));
    const property = fc.property(fc.array(one, { minLength: 1 }), (pellets) => {
      expect(read(writeBoardCsv(pellets)).pellets).toEqual(pellets);
    });
    fc.assert(property, { seed: 4 });
  });

  test("is read or explained in a chat message's length, whatever it holds", () => {
    const piece = fc.constantFrom(",", ";", '"', "\n", "1", "-", ".", "e", " ", "\0", "fuel", POLICY, HEADER);
    const property = fc.property(
      fc.constantFrom("", `${HEADER}\n`),
      fc.array(piece, { size: "large" }),
      (top, rest) => {
        const result = read(top + rest.join(""));
        if (result.refused) expect(plain(explainBoard(result)).length).toBeLessThan(1500);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

describe("a value", () => {
  function valueIn(column, value, delimiter = ",") {
    const row = { fuel: 1, x: 1, y: 1, prize_policy: POLICY, prize_name: "ab", prize_amount: 1 };
    row[column] = `"${value.replaceAll('"', '""')}"`;
    return read([Object.keys(row), Object.values(row)].map((values) => values.join(delimiter)).join("\n"));
  }

  test.each([
    ["80.0", ",", 80],
    ["80,00", ";", 80],
    ["+80", ",", 80],
    ["(80)", ",", -80],
    ["4.68E+02", ",", 468],
    ["-8,0000E+01", ";", -80],
    ["−80", ",", -80],
    ["８０", ",", 80],
    ["1,200", ",", 1200],
    ["1,200.00", ",", 1200],
    ["1.200,00", ";", 1200],
    ["1\u00a0200", ";", 1200],
    ["1'200", ";", 1200],
    ["1.000.000", ";", 1_000_000],
    ["1,00,000", ",", 100_000],
  ])("%s among values parted by %s is %i", (value, delimiter, x) => {
    expect(valueIn("x", value, delimiter).pellets[0].cell.x).toBe(x);
  });

  test.each([
    ["494147", "494147"],
    ["494E4459", "494e4459"],
    ["0x0012", "0012"],
    ["'0012", "0012"],
    ['="0012"', "0012"],
    ["", ""],
  ])("%s is the token name %s", (value, name) => {
    expect(valueIn("prize_name", value).pellets[0].prizes[0].unit).toBe(POLICY + name);
  });

  test.each([
    ["fuel", "", ",", "missing"],
    ["fuel", "0", ",", "out-of-range"],
    ["fuel", "#REF!", ",", "not-a-number"],
    ["fuel", "1,2,3", ",", "not-a-number"],
    ["fuel", "80.5", ",", "not-whole"],
    ["fuel", "8.05E+01", ",", "not-whole"],
    ["fuel", "80.000", ",", "ambiguous-separator"],
    ["fuel", "1,200", ";", "ambiguous-separator"],
    ["y", "-1000001", ",", "out-of-range"],
    ["prize_amount", "1.2E+5", ",", "scientific"],
    ["prize_amount", "", ",", "missing"],
    ["prize_amount", String(2n ** 63n), ",", "out-of-range"],
    ["prize_policy", "", ",", "missing"],
    ["prize_policy", POLICY.slice(1), ",", "not-a-policy"],
    ["prize_name", "HOSKY", ",", "not-hex"],
    ["prize_name", "123", ",", "odd-hex"],
    ["prize_name", "4.1533E+13", ",", "hex-as-number"],
    ["prize_name", "494,147", ",", "hex-as-number"],
    ["prize_name", "415330393336313000", ",", "hex-as-number"],
    ["prize_name", `${POLICY}0014df104d494e`, ",", "name-too-long"],
  ])("%s of '%s' among values parted by %s is refused as %s", (column, value, delimiter, cause) => {
    expect(valueIn(column, value, delimiter).rows).toMatchObject([{ line: 2, column, value, cause }]);
  });
});

describe("a refusal", () => {
  test("names several bad rows by their lines in the file, and counts the rest", () => {
    const file = `Friday\n\nfuel,x,y,note\n1,1,1,"two\n\nlines"\nten,1,1\n\n1,2\n1,200,5,3,\n1.2E+5,1,1\n${"0,1,1\n".repeat(9)}`;
    expect(explained(file).split("\n")).toEqual([
      "The board has 13 bad rows. The first 5:",
      'Line 7: fuel "ten" is not a number. Write a whole number in digits.',
      "Line 9: y is empty. Every pellet needs fuel, x and y.",
      "Line 10: it has 5 values and the header has 4. Remove extra values and thousands separators.",
      'Line 11: fuel "1.2E+5" may have lost digits. Format the column as a number with no decimals, or write it in full.',
      'Line 12: fuel "0" must be from 1 to 100,000,000,000.',
    ]);
  });

  test.each([
    ["an empty file", "", "The file has no pellets."],
    ["a header alone", "fuel,x,y\n,,\n", "The file has no pellets."],
    ["no header", "\n80,5,-2\n", 'The file has no header: line 2 is "80,5,-2".'],
    ["a missing column", "Fuel\nfuel;x;z\n1;2;3", 'Line 2: the header "fuel;x;z" lacks y.'],
    ["half of a prize's columns", "fuel,x,y,prize_name\n", "lacks prize_policy and prize_amount."],
    ["two columns of one meaning", "fuel,x,y,pos_x\n", "Line 1: the header has two columns for x."],
    ["a header sorted into the rows", "1,2,3\nfuel,x,y\n4,5,6", "Line 1: this pellet is above the header."],
    ["an open quotation mark", 'fuel,x,y\n1,2,3\n\n"4,5,6\n7,8,9', "Line 4: a quotation mark is not closed"],
    ["a workbook", "PK\x03\x04\x14\0", "save the sheet as CSV"],
    ["a picture", Buffer.from("89504e470d0a1a0a0000000d", "hex"), "This is not a text file"],
    ["a huge file", Buffer.alloc(MAX_BOARD_BYTES + 1), "larger than 4 MB"],
  ])("of %s says what to mend", (_name, file, words) => {
    expect(explained(file)).toContain(words);
  });

  test("quotes the file as a user's text, short and without control characters", () => {
    const spans = explainBoard(read(`fuel,x,y\n@everyone\x1b${"a".repeat(500)},1,1`));
    expect(spans.filter(({ user }) => user)).toEqual([{ user: `@everyone ${"a".repeat(30)}` }]);
  });
});
