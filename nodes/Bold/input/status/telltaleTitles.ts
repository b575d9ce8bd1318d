import { latestReading } from '../moment';
import { titleKey } from '../table/columnNames';
import { hasFields } from '../value';
import { ACCESS, meaningOf, NEGATIVE, POSITIVE, yesMeansIn } from './peopleWords';

/* Whether a column could decide access. That is a reason to ask at set-up, and never decides anything. */

const PAYMENT =
	'payment|arrears|overdue|delinquent|dues|owes|betaling|achterstand|zahlung|ruckstand|paiement';
const HOLD = 'onhold|^hold|pause|frozen|freeze|churn|revoked';
const ABOUT_ACCESS = new RegExp(
	[POSITIVE, NEGATIVE, ACCESS.replace('|lid|', '|'), PAYMENT, HOLD].join('|'),
);
/** "Board member" says what someone is, and not whether they may come in. */
const ROLE = /member|membre|mitglied/g;
/** Under such a word stands a number or a day, whatever the rest of the title says. */
const QUANTITY = /^(?:amount|count|total|date|since|at|id|number|datum|bedrag|betrag|montant)$/;
const END =
	/^(?:ends?|until|till|thru|through|leaving|eind|einde|tot|ende|bis|fin)$|^(?:expir|terminat|cancel|lastday|enddat|einddat|verval|opzeg|uitdienst|ablauf|austritt|kundig|echeance|validto)/;

function wordsOf(title: string): string[] {
	return title
		.slice(0, 200)
		.split(/[\s_./-]+|(?<=\p{Ll})(?=\p{Lu})/u)
		.map(titleKey);
}

/** Whether a part of a title is about access, payment or a hold. */
function mayBeAboutAccess(title: string): boolean {
	return (
		yesMeansIn(title) !== undefined ||
		ABOUT_ACCESS.test(titleKey(title).replace(ROLE, '')) ||
		wordsOf(title).some((word) => meaningOf(word) === 'out')
	);
}

/** How a column could decide access, by its title and the kind of its filled cells. Who is out plays no part. */
export function howItCouldDecide(title: string, cells: unknown[]): 'values' | 'days' | undefined {
	const words = wordsOf(title);
	const isNumeric = (cell: unknown): boolean =>
		/^\P{L}*(?:\d\d|[2-9])\P{L}*$/u.test(String(cell).slice(0, 100));
	const isOfNumbers =
		cells.length > 0 ? cells.some(isNumeric) : words.some((word) => QUANTITY.test(word));
	const isAboutEnd = [...words, titleKey(title)].some((word) => END.test(word));
	const hasDay = cells
		.slice(0, 50)
		.some((cell) => hasFields(cell) || latestReading(undefined, cell));
	if (isAboutEnd && (hasDay || (cells.length === 0 && (isOfNumbers || !mayBeAboutAccess(title)))))
		return 'days';
	if (isOfNumbers || hasDay) return undefined;
	// A State is as often part of an address.
	const isState =
		words.includes('state') &&
		cells.some((cell) => /^(?:in|out)$/.test(meaningOf(String(cell)) ?? ''));
	return isState || mayBeAboutAccess(title) ? 'values' : undefined;
}
