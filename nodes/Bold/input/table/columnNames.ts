export const IDENTIFIERS = ['externalId', 'email', 'phone'] as const;
export type Identifier = (typeof IDENTIFIERS)[number];

export const COLUMN_LABELS = {
	email: 'Email',
	phone: 'Phone',
	name: 'Name',
	firstName: 'First Name',
	infix: 'Start of Last Name',
	lastName: 'Last Name',
	externalId: 'External ID',
	status: 'Status',
	firstDay: 'First Day',
	lastDay: 'Last Day',
	group: 'Group Column',
};
export type ColumnKind = keyof typeof COLUMN_LABELS;

/*
 * A title is a core with only known words around it, in English, Dutch, German and French. Any other
 * word may make it someone else's column, as in "Manager email".
 */
const OWN =
	'fields|properties|profile|body|employee|staff|member|your|medewerkers?|lid|uw|je|mitarbeiter|ihre?|dein|salarie|employe|membre|votre|de|du|d';
const CONTACT = `${OWN}|user|contact|kontakt|work|business|office|company|corporate|primary|main|private|personal|home|werk|zakelijke?|prive|thuis|geschaftliche?|dienstliche?|privat|arbeit|professionnel(?:le)?|pro|personnel(?:le)?|perso|travail|address(?:es)?|adres|adresse|numbers?|no|nr|nummer|numero|n|value|\\d`;

/** These can also name someone else than the row's person, so a title without them goes first. */
const LIKELY_OWN =
	'property|value|required|customer|client|guest|student|resident|tenant|participant|volunteer|klant|gast|bewoner|huurder|deelnemer|vrijwilliger|kunden?|mieter|teilnehmer|adherent|locataire|benevole';

const CORES: Array<[ColumnKind, string, string]> = [
	['email', CONTACT, 'e?mails?|courriel|mel|adresseelectronique'],
	[
		'phone',
		CONTACT,
		'(?:(?:tele)?phones?|tel|mobile?|mobiele?|cell(?:ular)?|telefoon|telefon|gsm|handy|mobilfunk|rufnummer|portable|06){1,2}',
	],
	['firstName', OWN, 'firstname|givenname|forename|voornaam|roepnaam|vorname|prenom'],
	['infix', OWN, 'tussenvoegsels?|voorvoegsels?|tussenv'],
	[
		'lastName',
		OWN,
		'lastname|surname|familyname|achternaam|familienaam|nachname|familienname|nomdefamille',
	],
	['name', `${OWN}|full|display|volledige|voller|vollstandiger|complet`, 'name|naam|nom'],
	[
		'externalId',
		OWN,
		'externalid|externe?id|(?:id|identifiant)externe|matricule|(?:employee|staff|member|personnel|personeels|personal|medewerkers?|mitarbeiter|lid|mitglieds)(?:id|number|nummer|no|nr)',
	],
];

const titlesWith = (more: string[]): Array<[ColumnKind, RegExp]> =>
	CORES.map(([kind, own, core]) => {
		const words = [own, ...more].join('|');
		return [kind, new RegExp(`^(?:${words})*(?:${core})(?:${words})*$`)];
	});

/**
 * The patterns for titles, with the surest first. A sign-in name comes last, since it looks like an
 * email and need not be one.
 */
const TITLES: Array<Array<[ColumnKind, RegExp]>> = [
	titlesWith([]),
	titlesWith([LIKELY_OWN]),
	[['email', /^(?:userprincipalname|upn|benutzerprinzipalname|nomdutilisateurprincipal)$/]],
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

/**
 * Says which kind of column a title names. First Day and Last Day are never found this way, since a
 * "Start date" need not be about doors.
 */
export function kindOfTitle(title: unknown): { kind: ColumnKind; rank: number } | undefined {
	const key = titleKey(title);
	if (key.length > 50 || String(title).includes('@')) return undefined;
	// A closing # stands for "number", as in "Employee #".
	const spelledOut = titleKey(String(title).replace(/#\s*$/, 'number'));
	for (const [rank, titles] of TITLES.entries()) {
		const kind = titles.find(([, pattern]) => pattern.test(rank > 0 ? spelledOut : key))?.[0];
		if (kind) return { kind, rank };
	}
	return undefined;
}
