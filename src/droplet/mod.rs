mod cap; mod edges; mod family; mod mesher; mod outline; mod sessile; mod toroidal;
pub fn tune() {
    use crate::conduction::*; use crate::fem::*;
    let mode = std::env::args().nth(1).unwrap();
    let one = |deg: f64, bi: f64, tol: f64| { let c = edges::Contact{interface:bi, coating:f64::INFINITY};
        let r = mesher::Resolution::for_tolerance(tol);
        let s = Space::new(mesher::graded(&outline::Outline::cap(deg.to_radians()), c, r, 1.0), r.order);
        let red = Reduction::new(&s, &c.unit_passage(), if tol<1e-7 {4} else {2}).unwrap();
        (s.grid.cells.len(), red.at(1.0), red.at(1.189).relative_error.unwrap().max(red.at(0.841).relative_error.unwrap())) };
    if mode == "grid" { let tol: f64 = std::env::args().nth(2).unwrap().parse().unwrap();
      for deg in [1.,10.,30.,50.,70.,90.,105.,120.,135.,150.,160.,170.,179.] { for bi in [1e-3,0.1,1.,10.,100.,1e3,1e4,1e5,1e8] { let (n,_,e)=one(deg,bi,tol); print!("{n:3} {e:7.1e} "); } println!(" {deg}"); } }
    else { for (d,b) in [(30.,100.),(90.,1e3),(120.,10.),(150.,1e4),(170.,1.)] { let t=std::time::Instant::now(); let n: usize=mode.parse().unwrap();
        for _ in 0..n { std::hint::black_box(one(d,b,1e-6)); } println!("{:.1} us {:?}", t.elapsed().as_secs_f64()*1e6/n as f64, one(d,b,1e-6)); } }
}
