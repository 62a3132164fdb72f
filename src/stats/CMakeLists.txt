fgt1d_object_library(fgt1d_stats
  call.c names.c ranges.c sample.c search.c sorted_rows.c
  density.c estimator.c kde.c thin_density.c
  bandwidth.c pair_rules.c pair_sums.c quartiles.c spread.c
  cross_validate.c fit.c fit_transform.c response.c smooth.c
  moments.c neighbours.c tree.c walk.c)
