//! Has an agent play whole expeditions, to show that every task which the planner makes can be done.

use super::pack::BLUEPRINTS;
use crate::testing::expeditioner::Expeditioner;
use crate::testing::rambler::Rambler;
use std::io::Write;
use thalweg_saves::expedition::CommissionState;

/// Plays to the sea, and appends a line of figures to the file that `THALWEG_JOURNEY_LOG` names, if any.
fn finish(recipe: &str, seed: u32, length: &str) {
    let folder = tempfile::tempdir().unwrap();
    let arguments = format!("--world {recipe} --seed {seed} --mode expedition --length {length}");
    let rambler = Rambler::open(folder.path(), &arguments);
    assert!(rambler.expedition().pack.is_empty());
    let mut agent = Expeditioner { rambler, screenshots: folder.path().into(), leg_ends_min: Vec::new() };
    agent.play();

    let (expedition, record) = (agent.rambler.expedition(), &agent.rambler.session.state.journal.record);
    let journey = &expedition.journey;
    let planned_min: Vec<f32> = journey.legs.iter().map(|leg| leg.minutes.round()).collect();
    if let Some(log) = std::env::var_os("THALWEG_JOURNEY_LOG") {
        let figures = serde_json::json!({
            "arguments": arguments, "planned_min": planned_min, "leg_ends_min": agent.leg_ends_min, "km": journey.reached_m / 1000.0,
            "sites": journey.sites.iter().map(|site| site.kind).collect::<Vec<_>>(),
            "obstacles": journey.obstacles.iter().map(|it| (it.kind, it.passing)).collect::<Vec<_>>(),
            "pictures": journey.commissions.iter().map(super::wording::picture).collect::<Vec<_>>(),
            "walked_m": record.walked_m, "boated_m": record.boated_m, "glided_m": record.glided_m,
            "swampings": agent.rambler.heard.iter().filter(|notice| notice.contains("swamped")).count(),
        });
        let mut file = std::fs::File::options().create(true).append(true).open(log).unwrap();
        file.write_all(format!("{figures}\n").as_bytes()).unwrap();
    }
    assert!(agent.rambler.session.has_arrived() && record.flown_m == 0.0);
    assert!(journey.sites.iter().all(|site| site.is_searched));
    assert!(journey.commissions.iter().all(|commission| commission.state == CommissionState::Thanked));
    assert!(journey.obstacles.iter().all(|obstacle| obstacle.passing.is_some()));
    assert!(BLUEPRINTS.iter().all(|blueprint| expedition.has(blueprint.tool)), "{:?}", expedition.pack);
    assert!(record.boated_m > 0.4 * journey.reached_m, "{record:?}");
}

#[test]
fn an_agent_finishes_a_short_expedition() {
    finish("earth", 1, "short");
}

/// `THALWEG_SEEDS=7..9` picks other seeds. Every tenth expedition is a long one.
#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn an_agent_finishes_expeditions_on_fifty_seeds() {
    let seeds = std::env::var("THALWEG_SEEDS").unwrap_or("101..151".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let fails = |seed: &u32| {
        let recipe = ["wilds", "wilds", "wilds", "earth", "wilds", "wilds", "terra"][*seed as usize % 7];
        std::panic::catch_unwind(|| finish(recipe, *seed, if seed.is_multiple_of(10) { "long" } else { "short" }))
            .is_err()
    };
    let failed: Vec<u32> = (first.parse().unwrap()..end.parse().unwrap()).filter(fails).collect();
    assert!(failed.is_empty(), "seeds {failed:?}");
}
