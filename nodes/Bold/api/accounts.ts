import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { Failure } from '../transport/failure';
import { idOf, objectOf } from '../transport/json';
import { type BoldRecord, recordOf } from './record';

export const ACCOUNTS = {
	own: { method: 'GET', path: '/v1/account', grade: 'reference' },
	signedInOrganization: {
		method: 'GET',
		path: '/v1/organization',
		grade: 'reference',
		expects: 404,
	},
	organization: { method: 'GET', path: '/v1/organizations/{id}', grade: 'reference' },
} satisfies Record<string, Endpoint>;

export interface Account extends BoldRecord {
	personalOrganizationId?: number;
}

/** Gives the credential's account, or with `bearer` that of someone who has just signed in. */
export async function getAccount(bold: BoldClient, bearer?: string): Promise<Account> {
	const raw = (await bold.send({ endpoint: ACCOUNTS.own, bearer })).record();
	return { ...recordOf(raw), personalOrganizationId: idOf(objectOf(raw.personalOrganization).id) };
}

export async function ownAccount(bold: BoldClient): Promise<Account> {
	return await bold.once('account', async () => await getAccount(bold));
}

export async function getOrganization(bold: BoldClient, id: number): Promise<BoldRecord> {
	return recordOf((await bold.send({ endpoint: ACCOUNTS.organization, path: { id } })).record());
}

/** Gives undefined when the credential is a person's sign-in and not an organization's token. */
export async function signedInOrganization(bold: BoldClient): Promise<BoldRecord | undefined> {
	const read = async (): Promise<BoldRecord | undefined> => {
		const reply = await bold.send({ endpoint: ACCOUNTS.signedInOrganization });
		return reply.status === 404 ? undefined : recordOf(reply.record());
	};
	return await bold.once('organization', async () => await bold.fresh('organization', read));
}

/** The given organization, or else the credential's own: for a user, their personal one. */
export async function organizationOr(bold: BoldClient, given?: number): Promise<number> {
	const id = given ?? (await signedInOrganization(bold))?.id ?? (await personalOrganization(bold));
	if (id) return id;
	throw new Failure('Bold did not say which organization the credential belongs to', {
		code: 'NoOrganization',
		advice: "Add the field 'Organization ID' to the node.",
	});
}

/** An access token acts for an organization, which need not be its maker's personal one. */
async function personalOrganization(bold: BoldClient): Promise<number | undefined> {
	if (bold.host.authentication !== 'oAuth2') return undefined;
	return (await ownAccount(bold)).personalOrganizationId;
}
