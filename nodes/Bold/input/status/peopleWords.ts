import { titleKey } from '../table/columnNames';
import { EMPTY, valueKey } from './valueList';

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

/** Words that can stand in a title without changing what a yes under it means. */
const OWNERS =
	'fields|properties|property|profile|value|is|ist|est|account|user|employee|employment|staff|member(?:ship)?|signin|lid(?:maatschaps?)?|medewerkers?|gebruikers?|konto|benutzer|mitarbeiter|mitglieds?(?:schafts?)?|compte|membre|adherent|adhesion|salarie|utilisateur|readonly';
const SUBJECTS = `${OWNERS}|has|heeft|hat|door|building|office|gym|key|fees?|dues|subscription|contributie|beitrag|cotisation|\\d`;
export const NEGATIVE =
	'inactive|deactivated|disabled|suspended|blocked|banned|block(?:credentials?|signin)|archived|deleted|terminated|inactief|geschorst|geblokkeerd|gearchiveerd|uitgeschakeld|uitdienst|opgezegd|inaktiv|gesperrt|deaktiviert|archiviert|ausgetreten|inactif|suspendu|bloque|archive|desactive';
export const POSITIVE =
	'status|statut|etat|active|enabled|actief|ingeschakeld|indienst|aktiv|aktiviert|actif';
export const ACCESS =
	'access|acces|toegang|zugang|zutritt|member|membre|mitglied|lid|paid|betaald|bezahlt|payee?|approved|allowed|valid|current|employed';
/** French articles count only after the core, since "de" before it negates, as in "deactive". */
const wholeTitle = (core: string, around: string): RegExp =>
	new RegExp(`^(?:${around})*(?:${core})(?:${around}|de|du|d|l)*$`);
const STATUS_TITLE = wholeTitle(`${POSITIVE}|${NEGATIVE}`, OWNERS);
const YES_IS_IN = wholeTitle(`(?:${POSITIVE}|${ACCESS}){1,2}`, SUBJECTS);
const YES_IS_OUT = wholeTitle([NEGATIVE, ...OUT].join('|'), SUBJECTS);
const TICK = /^(?:true|checked|x|[✓✔☑✅]\p{Variation_Selector}?)$/iu;

export function isStatusTitle(title: string): boolean {
	return title.length <= 60 && STATUS_TITLE.test(titleKey(title));
}

/** True under a title such as Active, and false under one such as Suspended. Only a whole title counts. */
export function yesMeansIn(title: string): boolean | undefined {
	const key = title.length <= 60 ? titleKey(title) : '';
	return YES_IS_OUT.test(key) ? false : YES_IS_IN.test(key) || undefined;
}

export function meaningOf(value: string): 'in' | 'out' | 'yes' | 'no' | undefined {
	const word = isTick(value) ? 'yes' : (/\p{Nd}/u.test(value) ? valueKey : titleKey)(value);
	if (IN.has(word) || OUT.has(word)) return IN.has(word) ? 'in' : 'out';
	if (YES.has(word) || NO.has(word)) return YES.has(word) ? 'yes' : 'no';
	return undefined;
}

export function isTick(value: string): boolean {
	return TICK.test(value);
}

/** A yes, a no, a number or an empty cell, which means something only together with its column's title. */
export function isAnswer(value: string): boolean {
	return (
		value.toLowerCase() === EMPTY || isYesOrNo(value) || /^[-\u2212]?\d+(?:[.,]\d+)?$/.test(value)
	);
}

export function isYesOrNo(value: string): boolean {
	const meaning = meaningOf(value);
	return meaning === 'yes' || meaning === 'no';
}
