import { InvalidValue } from '../value';

/** The first bytes of .xlsx and .ods, and of .xls. */
const WORKBOOKS = ['504b0304', 'd0cf11e0'];

const BYTE_ORDER_MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

export interface Decoded {
	text: string;
	/** The encoding that was assumed, for a file that names none and is not UTF-8. */
	guessed?: string;
}

export function decodeText(bytes: Buffer): Decoded {
	const start = bytes.subarray(0, 4).toString('hex');
	if (WORKBOOKS.includes(start)) {
		throw new InvalidValue(
			'is a workbook, not a CSV file',
			"Put an Extract From File node before this one, with its option 'Header Row' off, and set 'Rows From' to 'Input Items'.",
		);
	}
	const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark))?.[1];
	const strict = strictly(marked ?? 'utf-8', bytes);
	const text = strict ?? (marked ? undefined : asWindows1252(bytes));
	if (text?.includes('\0')) {
		throw new InvalidValue(
			'holds a NUL byte, so it is damaged or is not a text file',
			'Export it again, as CSV in UTF-8.',
		);
	}
	if (text === undefined) {
		throw new InvalidValue('is damaged, or was cut short', 'Save it as CSV in UTF-8.');
	}
	return { text, guessed: strict === undefined ? 'Windows-1252' : undefined };
}

function strictly(encoding: string, bytes: Buffer): string | undefined {
	try {
		return new TextDecoder(encoding, { fatal: true }).decode(bytes);
	} catch {
		return undefined;
	}
}

/**
 * This decodes as a stream, because some releases of Node.js otherwise read it as Latin-1, and lose
 * € and Š.
 */
function asWindows1252(bytes: Buffer): string {
	return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}
