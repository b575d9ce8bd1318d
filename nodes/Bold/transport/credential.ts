import type { ICredentialDataDecryptedObject } from 'n8n-workflow';
import { parseServiceUrl } from '../input/url';
import { asText, InvalidValue, isBlank, orProblem, type Parser } from '../input/value';
import { Failure } from './failure';
import { objectOf } from './json';
import { sha256 } from './secrets';

export const DEFAULT_BASE_URL = 'https://api.boldsmartlock.com';
export const DEFAULT_AUTH_URL = 'https://auth.boldsmartlock.com/';

export const CREDENTIAL_TYPES = { accessToken: 'boldAccessTokenApi', oAuth2: 'boldOAuth2Api' };
export type Authentication = keyof typeof CREDENTIAL_TYPES;

const LABELS = {
	accessTokenId: 'Access Token ID',
	accessTokenSecret: 'Access Token Secret',
	clientId: 'Client ID',
	clientSecret: 'Client Secret',
	baseUrl: 'Base URL',
	authUrl: 'Authorization URL',
};

const IS_EMPTY = new InvalidValue(
	'is empty',
	'Open the credential and fill it in. If it is an expression, check that this item has the value.',
);

const parseKey: Parser<string> = (value) => asText(value, 2000);

/** A credential of either kind, as n8n resolved it for one item. */
export class Credential {
	constructor(private readonly data: ICredentialDataDecryptedObject) {}

	get baseUrl(): string {
		return this.field('baseUrl', parseServiceUrl, DEFAULT_BASE_URL);
	}

	get authUrl(): string {
		return this.field('authUrl', parseServiceUrl, DEFAULT_AUTH_URL);
	}

	get scope(): string {
		return String(this.data.scope ?? '').trim();
	}

	get basicToken(): string {
		const pair = `${this.field('accessTokenId')}:${this.field('accessTokenSecret')}`;
		return Buffer.from(pair).toString('base64');
	}

	/** Equal for items that act as the same party at Bold, whose lookups can be shared. */
	get identity(): string {
		const { baseUrl, accessTokenId, accessTokenSecret } = this.data;
		return JSON.stringify([baseUrl, accessTokenId, accessTokenSecret]);
	}

	/**
	 * A digest of the OAuth token. n8n can resolve one end-user credential to different people, and
	 * this tells them apart.
	 */
	get signIn(): string {
		return sha256(String(objectOf(this.data.oauthTokenData).access_token));
	}

	/** A secret that n8n holds for as long as the credential stays the same. */
	get signingKey(): string {
		return this.field(isBlank(this.data.accessTokenSecret) ? 'clientSecret' : 'accessTokenSecret');
	}

	get secrets(): string[] {
		const { accessTokenId, accessTokenSecret, clientSecret } = this.data;
		const tokens = objectOf(this.data.oauthTokenData);
		const secrets = [accessTokenSecret, clientSecret, tokens.access_token, tokens.refresh_token]
			.filter((secret) => !isBlank(secret))
			.map((secret) => String(secret).trim());
		if (!isBlank(accessTokenSecret)) {
			secrets.push(Buffer.from(`${String(accessTokenId).trim()}:${secrets[0]}`).toString('base64'));
		}
		return secrets;
	}

	/** Throws, with the field and the cause, if no request can be sent with it. */
	assertCanSign(authentication: Authentication): void {
		this.field('baseUrl', parseServiceUrl, DEFAULT_BASE_URL);
		if (authentication !== 'accessToken') return;
		this.field('accessTokenId');
		this.field('accessTokenSecret');
	}

	field(name: keyof typeof LABELS, parse: Parser<string> = parseKey, fallback?: string): string {
		const given = isBlank(this.data[name]) ? fallback : this.data[name];
		const value = given === undefined ? IS_EMPTY : orProblem(() => parse(given));
		if (!(value instanceof InvalidValue)) return value;
		// This is the builder's mistake, so a webhook must not answer it as its caller's.
		throw new Failure(`The credential's '${LABELS[name]}' ${value.message}`, {
			code: 'InvalidCredential',
			advice: value.advice,
		});
	}
}
