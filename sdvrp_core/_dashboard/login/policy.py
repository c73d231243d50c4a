"""Who may use the dashboard and until when, judged by the claims of their ID token."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sdvrp_core._history.people import Person

Claims = Mapping[str, Any]
WORKING_DAY_HOURS = 12


@dataclass(frozen=True, kw_only=True)
class Policy:
    """`tenants` must hold if it is given. Of the other lists, any one admits."""

    host: str  # where the provider sends users back to
    tenants: frozenset[str]
    groups: frozenset[str]
    users: frozenset[str]
    domains: frozenset[str]
    hours: float

    def seconds_left(self, claims: Claims, now: float) -> float:
        """Counted from when the provider issued the token. Its `exp` is often an hour away."""
        issued = claims.get("iat")
        return issued + self.hours * 3600 - now if isinstance(issued, int | float) else 0

    def refusal(self, claims: Claims) -> str | None:
        """Why this account may not enter, in words that give away nothing of the lists."""
        if not (claims.get("iss") and claims.get("sub")):
            return "The log-in provider did not say which account this is (claims iss and sub)."
        tenant = _text(claims, "tid")
        if self.tenants and tenant not in self.tenants:
            if not tenant:
                return "The log-in provider did not say to which organisation it belongs (tid)."
            return f"It belongs to another organisation (tenant {tenant})."
        reasons = []
        if self.groups:
            reasons.append(self._against_groups(claims))
        if self.users or self.domains:
            reasons.append(self._against_address(claims))
        if not reasons and _is_guest(claims):
            return "It is a guest of the organisation, and only members are admitted."
        return " ".join(reasons) if reasons and all(reasons) else None

    def _against_groups(self, claims: Claims) -> str:
        groups = claims.get("groups")
        if groups is None:
            if claims.get("hasgroups") or "groups" in (claims.get("_claim_names") or ()):
                return (
                    "It is in too many groups for the log-in provider to list them. The provider "
                    "must be set to send only the groups that are assigned to the planner."
                )
            return "The log-in provider named no group for it (claim groups)."
        names = groups if isinstance(groups, list) else [groups]
        if self.groups.isdisjoint(str(name).lower() for name in names):
            return "It is in none of the groups that are admitted."
        return ""

    def _against_address(self, claims: Claims) -> str:
        email = _text(claims, "email")
        name, _, domain = email.partition("@")
        if not name:
            return "The log-in provider sent no e-mail address for it (claim email)."
        if doubt := _doubt_about_address(claims):
            return doubt
        if email not in self.users and domain not in self.domains:
            return "Its e-mail address is not among those that are admitted."
        return ""


def person_of(claims: Claims) -> Person:
    """Only issuer and subject together are unique and lasting; addresses change hands."""
    email = _text(claims, "email")
    address = "" if _doubt_about_address(claims) else email
    name = address or claims.get("preferred_username") or claims.get("name") or email
    return Person(
        f"{claims.get('iss')} {claims.get('sub')}", str(name or claims.get("sub")), address
    )


def _doubt_about_address(claims: Claims) -> str:
    # Some providers send these as text.
    verdicts = {_text(claims, claim) for claim in ("email_verified", "xms_edov")} - {""}
    if verdicts - {"true", "1"}:
        return "The log-in provider marks its e-mail address as not verified."
    # Entra, whose tokens name a tenant, passes on whatever was typed as the address.
    if not verdicts and "tid" in claims:
        return (
            "Microsoft Entra did not confirm its e-mail address. The planner's app registration "
            "needs the optional claim xms_edov."
        )
    return ""


def _is_guest(claims: Claims) -> bool:
    """Entra gives a guest the host's `tid`, and names their own provider in `idp`."""
    own = _text(claims, "idp")
    return _text(claims, "acct") == "1" or bool(own and _text(claims, "tid") not in own)


def _text(claims: Claims, name: str) -> str:
    value = claims.get(name)
    return "" if value is None else str(value).strip().lower()
