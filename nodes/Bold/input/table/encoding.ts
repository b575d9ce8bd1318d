import { InvalidValue } from '../value';

/** The first bytes of .xlsx and .ods, and of .xls. */
const WORKBOOKS = ['504b0304', 'd0cf11e0'];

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
	const wide = wideEncoding(bytes, start);
	const utf8 = wide ? undefined : strictly('utf-8', bytes);
	const text = wide ? strictly(wide, bytes) : (utf8 ?? asLegacy(bytes));
	if (text?.includes('\0')) {
		throw new InvalidValue(
			'holds a NUL byte, so it is damaged or is not a text file',
			'Export it again, as CSV in UTF-8.',
		);
	}
	if (text === undefined) {
		throw new InvalidValue('is not a text file, or was cut short', 'Save it as CSV in UTF-8.');
	}
	return { text, guessed: wide || utf8 !== undefined ? undefined : 'Windows-1252' };
}

/** Without a byte-order mark, UTF-16 shows by the zero in every Latin letter. */
function wideEncoding(bytes: Buffer, start: string): string | undefined {
	if (start.startsWith('fffe')) return 'utf-16le';
	if (start.startsWith('feff')) return 'utf-16be';
	const first = bytes.subarray(0, 200);
	const [even, odd] = [0, 1].map(
		(side) => first.filter((byte, at) => byte === 0 && at % 2 === side).length,
	);
	// A few stray zeros, or a run of them, are damage in a file of another encoding.
	if (Math.abs(even - odd) <= first.length / 10) return undefined;
	return odd > even ? 'utf-16le' : 'utf-16be';
}

function strictly(encoding: string, bytes: Buffer): string | undefined {
	try {
		return new TextDecoder(encoding, { fatal: true }).decode(bytes);
	} catch {
		return undefined;
	}
}

/** Windows-1252, unless it is UTF-8 with a few such letters pasted in. */
function asLegacy(bytes: Buffer): string {
	const lenient = new TextDecoder().decode(bytes);
	const count = (pattern: RegExp): number => lenient.length - lenient.replace(pattern, '').length;
	if (count(/[\u0080-\ufffc]/g) < count(/\ufffd/g)) return asWindows1252(bytes);
	return bytes.toString('latin1').replace(/[\xc2-\xf4][\x80-\xbf]+|[\x80-\xff]/g, (part) => {
		const some = Buffer.from(part, 'latin1');
		return strictly('utf-8', some) ?? asWindows1252(some);
	});
}

/**
 * This decodes as a stream, because some releases of Node.js otherwise read it as Latin-1, and lose
 * € and Š.
 */
function asWindows1252(bytes: Buffer): string {
	return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}
