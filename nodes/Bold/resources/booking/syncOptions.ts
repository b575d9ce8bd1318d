import {
	defaulted,
	type Field,
	refusingEmptyExpression,
	optional,
	options,
} from '../../form/field';
import { SKIP_TITLES } from '../../input/calendar/titles';
import { oneOf, parseFlag, parsePhrases, wholeNumber } from '../../input/simple';

export const CALENDAR_DEFAULTS = { skipTitles: parsePhrases(SKIP_TITLES), maxNights: 90 };

const phrases = refusingEmptyExpression(
	{
		displayName: 'Skip Titles',
		name: 'skipTitles',
		type: 'string',
		typeOptions: { rows: 6 },
		default: `${SKIP_TITLES}`,
		description:
			'Phrases, with commas between them, that show an entry to be no stay. They match whole words, and one that ends in … matches only at the start. Calendars get these phrases without this option too.',
	},
	parsePhrases,
);

/** When the builder adds this option and empties it, no title is skipped. */
const skipTitles: Field<string[] | undefined> = {
	...phrases,
	read: (entry) => phrases.read(entry) ?? (entry.saved === undefined ? undefined : []),
};

export const syncOptions = options({
	matchBy: defaulted(
		{
			displayName: 'Match By',
			name: 'matchBy',
			type: 'options',
			options: [
				{ name: 'Reference', value: 'reference', description: "In a calendar, the entry's UID" },
				{
					name: 'Dates and Title',
					value: 'datesAndTitle',
					description:
						'For a calendar that makes new UIDs at every fetch. It cannot tell apart two guests with the same dates and title.',
				},
			],
			default: 'reference',
			description: 'How an entry is known to be the same stay as in the last run',
		},
		oneOf(['reference', 'datesAndTitle']),
	),
	skipTitles,
	maxNights: refusingEmptyExpression(
		{
			displayName: 'Max Nights',
			name: 'maxNights',
			type: 'number',
			typeOptions: { minValue: 0 },
			default: 90,
			description:
				'A longer entry is taken for a closure, and skipped. Without this option it is 90 for calendars, and mapped items have no limit.',
		},
		wholeNumber(0),
	),
	daysAhead: refusingEmptyExpression(
		{
			displayName: 'Days Ahead',
			name: 'daysAhead',
			type: 'number',
			typeOptions: { minValue: 0 },
			default: 14,
			description:
				'A stay gets its key only this many days before it starts. One that has a key keeps it.',
		},
		wholeNumber(0, 36_500),
	),
	replaceUnsentLinks: optional(
		{
			displayName: 'Replace Unsent Links',
			name: 'replaceUnsentLinks',
			type: 'boolean',
			default: false,
			description:
				'Whether to replace a web key that Bold does not show again and that was never marked with Mark Link Sent. Without that step in the workflow, every run replaces every such key.',
		},
		parseFlag,
	),
});
