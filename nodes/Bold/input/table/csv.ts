import { HEADER_WITHIN } from './header';
import { cellsOf, checkSize, type Grid, MAX_COLUMNS, MAX_ROWS, type Row } from './rows';

const SEPARATORS = [',', ';', '\t', '|'];

/** Excel's note of the separator, on a line that it does not count as a row. */
const DECLARED = /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n)/i;

/** `fitOf` says how well the first rows read with a separator. The best one is taken. */
export function gridOfCsv(file: string, fitOf: (start: Row[]) => number): Grid {
	const [declaration = '', declared] = DECLARED.exec(file) ?? [];
	const text = file.slice(declaration.length);
	const fits = SEPARATORS.map((sign) =>
		fitOf([...rowsOf(text.slice(0, 100_000), sign, HEADER_WITHIN)]),
	);
	const separator = declared ?? SEPARATORS[fits.indexOf(Math.max(...fits))];
	const rows = [...rowsOf(text, separator, MAX_ROWS + 1)];
	checkSize(rows.length, MAX_ROWS, 'rows');
	return {
		rows,
		separator,
		unfinished: /[\r\n]\s*$/.test(text.slice(-100)) ? undefined : rows.at(-1),
	};
}

/** Leaves out empty rows, of which a sheet can have a million. */
function* rowsOf(text: string, separator: string, most: number): Generator<Row> {
	const sign = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
	const cellEnd = new RegExp(`[\\r\\n${sign}]|$`, 'g');
	const emptyRow = new RegExp(`[ ${sign}]*(?:\\r\\n?|\\n)`, 'y');
	const endFrom = (at: number): number => {
		cellEnd.lastIndex = at;
		return cellEnd.exec(text)?.index ?? text.length;
	};
	for (let at = 0, number = 1, count = 0; at < text.length && count < most; number++) {
		emptyRow.lastIndex = at;
		if (emptyRow.test(text)) {
			at = emptyRow.lastIndex;
			continue;
		}
		const values: string[] = [];
		let flaw: string | undefined;
		do {
			let end = endFrom(at);
			let value = text.slice(at, end);
			if (value.trimStart().startsWith('"')) {
				const open = text.indexOf('"', at);
				const close = closingQuote(text, open);
				const after = close < 0 ? end : endFrom(close);
				if (close > 0 && text.slice(close + 1, after).trim() === '') {
					[value, end] = [text.slice(open + 1, close).replaceAll('""', '"'), after];
				} else if (close < 0 || close >= end) {
					// The quote is kept as text, so that it does not swallow the rows below.
					flaw = 'has a stray quote';
				}
			}
			checkSize(values.push(value), MAX_COLUMNS, 'columns');
			at = end + 1;
		} while (text[at - 1] === separator);
		if (text[at - 1] === '\r' && text[at] === '\n') at++;
		if (values.every((value) => value === '')) continue;
		count++;
		yield { number, cells: cellsOf(values), flaw };
	}
}

function closingQuote(text: string, open: number): number {
	let at = text.indexOf('"', open + 1);
	while (at > 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
	return at;
}
