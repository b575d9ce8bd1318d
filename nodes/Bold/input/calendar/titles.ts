import { titleKey } from '../table/columnNames';

/** English, Dutch, German and French. */
export const SKIP_TITLES = [
	'Not available, Unavailable, Blocked, Closed period, Cancelled, Canceled, Declined, Tentative, Provisional, Check-in …, Check-out …',
	'Niet beschikbaar, Geblokkeerd, Geannuleerd, Voorlopig, Onder voorbehoud',
	'Nicht verfügbar, Blockiert, Gesperrt, Storniert, Abgesagt, Vorläufig, Mit Vorbehalt',
	'Indisponible, Non disponible, Bloqué, Annulé, Annulée, Provisoire',
].join(', ');

function wordsOf(text: string): string {
	return ` ${text
		.normalize('NFC')
		.split(/[^\p{L}\p{M}\p{N}]+/u)
		.map(titleKey)
		.filter(Boolean)
		.join(' ')} `;
}

/**
 * Finds the phrase that a title holds in whole words. One that ends in dots counts only at the start:
 * "Check-in …" must not turn away the guest with a "late check-in".
 */
export function phraseFinder(phrases: string[]): (title: string) => string | undefined {
	const wanted = phrases
		.map((phrase) => ({ phrase, words: wordsOf(phrase), isPrefix: /(?:…|\.\.\.)$/.test(phrase) }))
		.filter(({ words }) => words.trim() !== '');
	return (title) => {
		const own = wordsOf(title);
		return wanted.find(({ words, isPrefix }) =>
			isPrefix ? own.startsWith(words) : own.includes(words),
		)?.phrase;
	};
}

export function isBookingComTitle(title: string): boolean {
	return wordsOf(title) === ' closed not available ';
}
