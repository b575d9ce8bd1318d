export const IDENTIFIERS = ['externalId', 'email', 'phone'] as const;
export type Identifier = (typeof IDENTIFIERS)[number];

export const COLUMN_LABELS = {
	email: 'Email',
	phone: 'Phone',
	name: 'Name',
	firstName: 'First Name',
	lastName: 'Last Name',
	externalId: 'External ID',
	firstDay: 'First Day',
	lastDay: 'Last Day',
};
export type ColumnKind = keyof typeof COLUMN_LABELS;

/*
 * A title is a core with only known words around it, in English, Dutch, German and French. Any other
 * word may make it someone else's column, as in "Manager email".
 */
const OWN =
	'fields|properties|profile|body|employee|staff|member|your|medewerkers?|lid|uw|je|mitarbeiter|ihre?|dein|salarie|employe|membre|votre|de|du|d';
const CONTACT = `${OWN}|user|contact|kontakt|work|business|office|company|corporate|primary|main|private|personal|home|werk|zakelijke?|prive|thuis|geschaftliche?|dienstliche?|privat|arbeit|professionnel(?:le)?|pro|personnel(?:le)?|perso|travail|address(?:es)?|adres|adresse|numbers?|no|nr|nummer|numero|n|value|\\d`;

const around = (words: string, core: string): RegExp =>
	new RegExp(`^(?:${words})*(?:${core})(?:${words})*$`);

const TITLES: Array<[ColumnKind, RegExp]> = [
	['email', around(CONTACT, 'e?mails?|courriel|mel|adresseelectronique')],
	[
		'phone',
		around(
			CONTACT,
			'(?:(?:tele)?phones?|tel|mobile?|mobiele?|cell(?:ular)?|telefoon|telefon|gsm|handy|mobilfunk|rufnummer|portable|06){1,2}',
		),
	],
	['firstName', around(OWN, 'firstname|givenname|forename|voornaam|roepnaam|vorname|prenom')],
	[
		'lastName',
		around(
			OWN,
			'lastname|surname|familyname|achternaam|familienaam|nachname|familienname|nomdefamille',
		),
	],
	['name', around(`${OWN}|full|display|volledige|voller|vollstandiger|complet`, 'name|naam|nom')],
	[
		'externalId',
		around(
			OWN,
			'externalid|externe?id|(?:id|identifiant)externe|matricule|(?:employee|staff|member|personnel|personeels|personal|medewerkers?|mitarbeiter|lid|mitglieds)(?:id|number|nummer|no|nr)',
		),
	],
];

/** Equal for titles that differ only in case, accents and punctuation. */
export function titleKey(title: unknown): string {
	if (typeof title !== 'string' && typeof title !== 'number') return '';
	return String(title)
		.slice(0, 200)
		.normalize('NFKD')
		.toLowerCase()
		.replace(/[^\p{L}\p{N}]/gu, '');
}

/** The days are never found by their titles: a "Start date" need not be about doors. */
export function kindOfTitle(title: unknown): ColumnKind | undefined {
	const key = titleKey(title);
	if (key.length > 50 || String(title).includes('@')) return undefined;
	return TITLES.find(([, pattern]) => pattern.test(key))?.[0];
}
