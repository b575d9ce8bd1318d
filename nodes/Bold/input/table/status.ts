import { someOf } from '../lists';
import { InvalidValue, isBlank, unwrapped } from '../value';
import { titleKey } from './columnNames';
import { type Column, quoted } from './header';
import type { Cells } from './rows';

/* All words are English, Dutch, German and French, written as `titleKey` gives them. */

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

export interface StatusReading {
	/** The column that the builder named. */
	named?: Column;
	/** The columns in which to look for one otherwise. */
	candidates: Column[];
	/** The values that count, in place of the known words. */
	statusesWithAccess?: string[];
}

export interface StatusColumn extends Column {
	/** Whether a cell lets its person in. Undefined when it does not say. */
	letsIn(cell: unknown): boolean | undefined;
}

/** The columns that say who is in. One without a word that we know is about something else. */
export function statusColumnsOf(
	rows: Array<{ cells: Cells }>,
	reading: StatusReading,
): StatusColumn[] {
	const { named, candidates, statusesWithAccess } = reading;
	const wanted = new Set(statusesWithAccess?.map(valueKey));
	const titledSo = candidates.filter(
		({ title }) => title.length <= 60 && STATUS_TITLE.test(titleKey(title)),
	);
	const valuesIn = ({ key }: Column): unknown[] =>
		[...new Set(rows.map(({ cells }) => cells[key]))].filter((cell) => !isBlank(cell));
	const isWanted = (cell: unknown): boolean =>
		(Array.isArray(cell) ? cell : [cell]).some((one) => wanted.has(valueKey(one)));

	const columns = named ? [named] : titledSo;
	if (statusesWithAccess && !columns.some((column) => valuesIn(column).some(isWanted))) {
		throw noneWanted(columns[0], columns.flatMap(valuesIn));
	}
	return columns.flatMap((column): StatusColumn | [] => {
		const values = valuesIn(column);
		if (values.some(isWanted)) return { ...column, letsIn: isWanted };
		const letsIn = byKnownWords(column.title);
		if (values.some((cell) => letsIn(cell) !== undefined)) return { ...column, letsIn };
		if (!named || (values.length === 0 && letsIn(''))) return [];
		throw new InvalidValue(
			`has no word in ${quoted([column.title])} that says who is in, only ${shown(values)}`,
			"List the values that count in the option 'Statuses With Access'.",
		);
	});
}

/** "Yes" lets someone in under Active, and keeps them out under Suspended. */
function byKnownWords(title: string): StatusColumn['letsIn'] {
	const hasNegation = title
		.split(/[\s_.-]+|(?<=\p{Ll})(?=\p{Lu})/u)
		.map(titleKey)
		.some((word) => NEGATIONS.has(word) || OUT.has(word));
	const yesMeansIn = !hasNegation && !NEGATIVE_TITLE.test(titleKey(title));
	return (cell) => {
		if (isBlank(cell)) return yesMeansIn ? undefined : true;
		const word = /^[✓✔☑✅]/u.test(textOf(cell))
			? 'yes'
			: titleKey(textOf(cell).replace(/^-(?=\d)/, 'minus'));
		if (IN.has(word) || OUT.has(word)) return IN.has(word);
		return YES.has(word) || NO.has(word) ? YES.has(word) === yesMeansIn : undefined;
	};
}

function noneWanted(column: Column | undefined, values: unknown[]): InvalidValue {
	return column
		? new InvalidValue(
				`has none of 'Statuses With Access' in ${quoted([column.title])}, only ${shown(values)}`,
				'Nobody would have access. Check the spelling, and put a comma between two values.',
			)
		: new InvalidValue(
				"has no status column for 'Statuses With Access'",
				"Add the field 'Status' under 'Columns', with the name of the column.",
			);
}

function textOf(cell: unknown): string {
	return String(unwrapped(cell) ?? '').slice(0, 200);
}

/** Keeps signs such as + and #, which can tell two teams apart. */
function valueKey(cell: unknown): string {
	return textOf(cell)
		.normalize('NFKC')
		.toLowerCase()
		.replace(/[\s_\p{Pd}\p{Cf}]/gu, '');
}

function shown(values: unknown[]): string {
	return (
		someOf([...new Set(values.map((cell) => `"${textOf(cell).slice(0, 40)}"`))], 5) || 'empty cells'
	);
}
