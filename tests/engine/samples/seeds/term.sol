Logic Lab 0 0
Logic Lab 1 0
Optics Hall 1 1
