"""Two people take a run from a new project to its issue."""

from playwright.sync_api import expect


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def open_menu(page, name):
    page.locator("main summary", has_text=name).first.click()


def test_a_run_is_checked_by_a_second_person(page, browser, site, snap):
    password = site.json("user", "add", "ben")["password"]
    page.goto("/admin/projects/")
    page.get_by_role("link", name="New project").click()
    for label, text in {"Name": "Müllerstraße school", "Number": "27-014", "Client": "Town of Bern"}.items():
        page.get_by_label(label, exact=True).fill(text)
    snap("project-new")
    page.get_by_role("button", name="Make the project").dblclick()
    expect(page.locator("h1")).to_have_text("Müllerstraße school")
    project = page.url
    page.get_by_role("link", name="Add or change").click()
    page.get_by_label("User name").fill("ben")
    page.get_by_label("Role").select_option("viewer")
    press(page, "Add")
    snap("project-members")

    page.goto(project)
    open_menu(page, "New run")
    page.locator('#new-run a[href*="calculator=u-value&"]').click()
    expect(page.get_by_label("Project", exact=True)).to_have_value("Müllerstraße school")
    page.get_by_label("Title", exact=True).fill("Gable wall")
    press(page, "Calculate")
    open_menu(page, "Sign")
    expect(page.locator("#obstacles")).to_contain_text("not been checked")
    snap("run-unchecked")
    open_menu(page, "Check")
    page.get_by_label("Note", exact=True).fill("Mind the wall ties.")
    snap("run-asking")
    press(page, "Ask")
    expect(page.locator(".waiting-check")).to_contain_text("ben")

    with browser.new_context(base_url=site.address, viewport=page.viewport_size) as context:
        ben = context.new_page()
        errors = []
        ben.on("pageerror", lambda error: errors.append(error))
        ben.goto("/")
        ben.get_by_label("User name").fill("ben")
        ben.get_by_label("Password").fill(password)
        press(ben, "Sign in")
        snap("home-checker", of=ben)
        ben.locator("#to-check").get_by_role("link", name="Gable wall").click()
        expect(ben.locator("#answer-check")).to_contain_text("Mind the wall ties.")
        snap("run-checker", of=ben)
        press(ben, "Reject")
        expect(ben.get_by_text("Say why it is rejected")).to_be_visible()
        ben.get_by_label("Reason").fill("The ties are missing.")
        press(ben, "Reject")

        page.goto(project)
        expect(page.locator("#rejected")).to_contain_text("The ties are missing.")
        snap("project")
        page.locator("#rejected").get_by_role("link").click()
        snap("run-rejected")
        open_menu(ben, "Check")
        press(ben, "Accept")
        assert not errors

    page.reload()
    open_menu(page, "Sign")
    press(page, "Mark as issued")
    open_menu(page, "Edit title")
    expect(page.get_by_label("Title", exact=True)).not_to_be_editable()
    snap("run-issued")
    open_menu(page, "Share")
    press(page, "Share with Façades")
    expect(page.locator(".made")).to_contain_text("shared with Façades")
    page.goto("/admin/projects/")
    expect(page.locator("#result_list tbody tr")).to_have_count(1)
    snap("projects")
