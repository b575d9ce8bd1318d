import { titleKey } from '../table/columnNames';
import { cellText, InvalidValue } from '../value';
import { givesAccess, StatusLists } from './rule';
import type { CellReading } from './vocabulary';

export type StayStatus = 'confirmed' | 'tentative' | 'cancelled';

/** English, Dutch, German and French, written as `titleKey` gives them. */
const WORDS: Record<StayStatus, string> = {
	confirmed: `confirmed booked reserved accepted approved active new created modified changed updated
		rescheduled paid checkedin bevestigd geboekt gereserveerd definitief nieuw gewijzigd betaald
		bestatigt gebucht reserviert neu geandert bezahlt confirme confirmee reserve reservee modifie
		modifiee paye payee`,
	tentative: `tentative provisional pending unconfirmed request requested inquiry enquiry blocked
		inquirypreapproved awaitingpayment
		voorlopig optie aangevraagd geblokkeerd vorlaufig angefragt blockiert provisoire enattente bloque`,
	cancelled: `cancelled canceled declined rejected denied deleted noshow
		expired inquirytimedout inquirydenied inquirynotpossible geannuleerd afgewezen storniert
		abgesagt abgelehnt annule annulee refuse refusee`,
};

const STATUSES = new Map(
	Object.entries(WORDS).flatMap(([status, words]) =>
		words.split(/\s+/).map((word) => [word, status as StayStatus] as const),
	),
);

/** What follows the word in "cancelled by customer". */
const BY_SOMEONE =
	/(?<=^cancell?ed|^declined|^rejected|^geannuleerd|^storniert|^annulee?)(?:by|door|vo[mn]|durch|par).+/;

export function knownStayStatus(value: string): StayStatus | undefined {
	return STATUSES.get(titleKey(value).replace(BY_SOMEONE, ''));
}

/** The status of a stay by the builder's lists and the known words. Undefined when they do not decide. */
export function stayStatusOf(reading: CellReading, lists: StatusLists): StayStatus | undefined {
	const hasAccess = givesAccess(reading, lists, (value) => {
		const known = knownStayStatus(value);
		return known && known === 'confirmed';
	});
	if (hasAccess !== false) return hasAccess && 'confirmed';
	const isTentative = reading.values.every(({ text }) => knownStayStatus(text) === 'tentative');
	return isTentative ? 'tentative' : 'cancelled';
}

/** For the status that a calendar itself gives an event. */
export function parseStayStatus(value: unknown): StayStatus {
	const status = knownStayStatus(cellText(value, 100));
	if (status) return status;
	throw new InvalidValue(
		'is not a word that says whether the stay goes ahead',
		'Use confirmed, tentative or cancelled.',
	);
}
