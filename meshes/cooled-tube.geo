// Code_Aster's TPLA01: a tube whose bore is half held at a temperature and half fed with a flux.
h = 0.025;
Point(1) = {0.3, 0, 0, h}; Point(2) = {0.35, 0, 0, h}; Point(3) = {0.35, 0.1, 0, h};
Point(4) = {0.3, 0.1, 0, h}; Point(5) = {0.3, 0.05, 0, h};
For i In {1:5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("outside") = {2};
Physical Curve("heated") = {4};
Physical Curve("held") = {5};
Physical Surface("wall") = {1};
Mesh.ElementOrder = 1;
