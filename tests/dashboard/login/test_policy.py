import pytest

from sdvrp_core._dashboard.login.policy import person_of
from sdvrp_core._dashboard.login.setup import LoginSetupError, parse_policy
from tests.dashboard.logins import SECRETS, TENANT, claims_of

OTHER = "99999999-2222-3333-4444-555555555555"
BY_ADDRESS, BY_TENANT = SECRETS["access"], {"tenants": [TENANT.upper()]}
BY_GROUP = BY_TENANT | {"groups": ["Dispatch"], "users": ["guest@partner.test"]}


def policy(access, **auth):
    return parse_policy({"auth": SECRETS["auth"] | auth, "access": access})


@pytest.mark.parametrize(
    ("access", "email", "claims", "reason"),
    [
        (BY_ADDRESS, "anyone@cement.test", {}, None),
        (BY_ADDRESS, "GUEST@Partner.test", {"email_verified": True}, None),
        (BY_ADDRESS, "other@partner.test", {}, "not among"),
        (BY_ADDRESS, "a@notcement.test", {}, "not among"),
        (BY_ADDRESS, "a@cement.test.elsewhere.test", {}, "not among"),
        (BY_ADDRESS, "a@elsewhere.test@cement.test", {}, "not among"),
        (BY_ADDRESS, "cement.test", {}, "not among"),
        (BY_ADDRESS, "a@cement.test", {"email_verified": False}, "not verified"),
        (BY_ADDRESS, "a@cement.test", {"email_verified": "false"}, "not verified"),
        (BY_ADDRESS, None, {"preferred_username": "a@cement.test"}, "no e-mail address"),
        (BY_ADDRESS, "a@cement.test", {"sub": ""}, "which account"),
        # Microsoft Entra
        (BY_ADDRESS, "a@cement.test", {"tid": TENANT}, "optional claim xms_edov"),
        (BY_ADDRESS, "a@cement.test", {"tid": TENANT, "xms_edov": False}, "not verified"),
        (BY_ADDRESS, "a@cement.test", {"tid": TENANT, "xms_edov": True}, None),
        (BY_ADDRESS, "a@cement.test", {"tid": TENANT, "xms_edov": "1"}, None),
        (BY_TENANT, None, {"tid": TENANT}, None),
        (BY_TENANT, None, {"tid": TENANT, "idp": f"https://sts.windows.net/{TENANT}/"}, None),
        (BY_TENANT, None, {"tid": TENANT, "idp": f"https://sts.windows.net/{OTHER}/"}, "guest"),
        (BY_TENANT, None, {"tid": TENANT, "acct": 1}, "guest"),
        (BY_TENANT, "a@cement.test", {"tid": OTHER}, "another organisation"),
        (BY_TENANT, "a@cement.test", {}, "(tid)"),
        (BY_GROUP, None, {"tid": TENANT, "groups": ["sales", "dispatch"], "acct": 1}, None),
        (BY_GROUP, None, {"tid": TENANT, "groups": "dispatch"}, None),
        (BY_GROUP, "guest@partner.test", {"tid": TENANT, "xms_edov": True}, None),
        (BY_GROUP, None, {"tid": OTHER, "groups": ["dispatch"]}, "another organisation"),
        (BY_GROUP, None, {"tid": TENANT, "groups": ["sales"]}, "none of the groups"),
        (BY_GROUP, None, {"tid": TENANT}, "named no group"),
        (BY_GROUP, None, {"tid": TENANT, "_claim_names": {"groups": "src1"}}, "too many groups"),
    ],
)
def test_who_is_admitted_and_why_not(access, email, claims, reason):
    refusal = policy(access).refusal(claims_of(email, **claims))
    assert refusal is None if reason is None else reason in refusal


def test_a_login_lasts_a_working_day_whatever_the_token_says():
    assert policy(BY_ADDRESS).seconds_left({"iat": 100, "exp": 3700}, 7300) == 10 * 3600
    assert policy(BY_ADDRESS | {"hours": 1.5}).seconds_left({"iat": 100}, 7300) == -1800
    assert policy(BY_ADDRESS).seconds_left({}, 7300) == 0


def test_a_person_is_an_issuer_and_a_subject():
    one = person_of(claims_of("a@cement.test", sub="1"))
    assert person_of(claims_of("renamed@cement.test", sub="1")).id == one.id
    assert person_of(claims_of("a@cement.test", sub="2")).id != one.id
    assert person_of(claims_of("a@cement.test", sub="1", iss="https://other.test")).id != one.id


@pytest.mark.parametrize(
    ("access", "named"),
    [
        (BY_TENANT | {"group": ["dispatch"]}, "has group, but takes only"),
        (BY_TENANT | {"groups": []}, "Nobody may log in"),
        ({"tenants": ["cement.onmicrosoft.com"]}, "not names"),
        ({"groups": "dispatch"}, "must be a list"),
        *[(BY_TENANT | {"hours": bad}, "above 0") for bad in (0, "8", True, float("nan"), 721)],
    ],
)
def test_a_doubtful_list_admits_nobody(access, named):
    with pytest.raises(LoginSetupError, match=named):
        policy(access)


def test_entras_address_for_all_tenants_is_explained():
    address = "https://login.microsoftonline.com/common/v2.0/.well-known/openid-configuration"
    with pytest.raises(LoginSetupError, match="replace “common”"):
        policy(BY_TENANT, server_metadata_url=address)
