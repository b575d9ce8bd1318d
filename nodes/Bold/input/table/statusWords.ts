import { isBlank } from '../value';
import { titleKey } from './columnNames';

/*
 * The words by which a status is understood without asking. They are English, Dutch, German and
 * French, written as `titleKey` gives them.
 */

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const YES = words('true yes y 1 x checked waar ja j wahr vrai oui');
const NO = words('false no n 0 unchecked onwaar nee neen falsch nein faux non');
const IN = words(`active activated enabled current employed valid
	actief geactiveerd ingeschakeld indienst lopend geldig
	aktiv aktiviert gultig beschaftigt
	actif activee valide enposte encours`);
const OUT =
	words(`inactive notactive deactivated disabled suspended blocked locked lockedout archived
	deleted removed deprovisioned terminated resigned retired left former lapsed expired cancelled
	canceled ended deceased
	inactief nietactief gedeactiveerd uitgeschakeld geschorst geblokkeerd gearchiveerd verwijderd
	opgezegd uitdienst verlopen beeindigd uitgeschreven geroyeerd oudlid exlid overleden
	inaktiv nichtaktiv deaktiviert gesperrt suspendiert archiviert geloscht gekundigt ausgetreten
	ausgeschieden abgelaufen beendet ehemalig verstorben
	inactif nonactif desactive desactivee suspendu suspendue bloque bloquee archive archivee supprime
	resilie resiliee expire expiree radie radiee parti partie sorti sortie termine decede`);

const OWNERS =
	'fields|properties|property|profile|value|is|ist|est|account|user|employee|employment|staff|member(?:ship)?|signin|lid(?:maatschaps?)?|medewerkers?|gebruikers?|konto|benutzer|mitarbeiter|mitglieds?(?:schafts?)?|compte|membre|adherent|adhesion|salarie|utilisateur|de|du|d|l|readonly';
const NEGATIVE =
	'inactive|deactivated|disabled|suspended|blocked|block(?:credentials?|signin)|archived|deleted|terminated|inactief|geschorst|geblokkeerd|gearchiveerd|uitgeschakeld|uitdienst|opgezegd|inaktiv|gesperrt|deaktiviert|archiviert|ausgetreten|inactif|suspendu|bloque|archive|desactive';
const titled = (core: string): RegExp => new RegExp(`^(?:${OWNERS})*(?:${core})(?:${OWNERS})*$`);

const STATUS_TITLE = titled(
	`status|statut|etat|active|enabled|actief|ingeschakeld|indienst|aktiv|aktiviert|actif|${NEGATIVE}`,
);
const NEGATIVE_TITLE = new RegExp(NEGATIVE);
const NEGATIONS = words('no not non niet geen nicht kein pas sans leaver');

/** Under a title with one of these, and no negation, a yes means in. */
const POSITIVE_TITLE =
	/stat[eu]|etat|activ|actie|actif|aktiv|enabled|ingeschakeld|indienst|access|acces|toegang|zugang|zutritt|member|membre|mitglied|^lid|paid|betaald|bezahlt|paye|approved|allowed|valid|current|employed/;
const TICK = /^(?:true|checked|x|[✓✔☑✅].*)$/iu;

export function isStatusTitle(title: string): boolean {
	return title.length <= 60 && STATUS_TITLE.test(titleKey(title));
}

/** True under a title such as Active, false under one such as Suspended, and else undefined. */
export function yesMeansIn(title: string): boolean | undefined {
	const hasNegation = title
		.split(/[\s_.-]+|(?<=\p{Ll})(?=\p{Lu})/u)
		.map(titleKey)
		.some((word) => NEGATIONS.has(word) || OUT.has(word));
	if (hasNegation || NEGATIVE_TITLE.test(titleKey(title))) return false;
	return POSITIVE_TITLE.test(titleKey(title)) || undefined;
}

export function meaningOf(value: string): 'in' | 'out' | 'yes' | 'no' | undefined {
	const word = isTick(value) ? 'yes' : titleKey(value.replace(/^-(?=\d)/, 'minus'));
	if (IN.has(word) || OUT.has(word)) return IN.has(word) ? 'in' : 'out';
	if (YES.has(word) || NO.has(word)) return YES.has(word) ? 'yes' : 'no';
	return undefined;
}

export function isTick(value: string): boolean {
	return TICK.test(value);
}

/** The values in a cell: those of an array, or of text with commas or semicolons. */
export function valuesIn(cell: unknown): string[] {
	const values = Array.isArray(cell)
		? cell.flat()
		: String(cell ?? '')
				.slice(0, 2000)
				.split(/[,;]/);
	return values
		.filter((value) => !isBlank(value))
		.map((value) => String(value).slice(0, 200).trim());
}
